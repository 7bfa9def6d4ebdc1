import "./storage.css";
import type { ReactElement } from "react";
import type { StoredQuery } from "../../document/stored";
import { opening } from "../shell/address";
import { showDialog } from "../state/view";
import { openStored } from "./open-stored";

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });
const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });

function whenOf(time: number): string {
  return DATE.format(time) === DATE.format() ? TIME.format(time) : DATE.format(time);
}

/** A stored query, which a click opens. */
export function QueryLink({ query, isOpen }: { query: StoredQuery; isOpen?: boolean }): ReactElement {
  const open = (): void => {
    showDialog(null);
    void opening(() => openStored(query.key));
  };
  return (
    <button type="button" className="query-link" aria-current={isOpen} onClick={open}>
      <strong className="truncate">{query.title}</strong>
      <span className="figures">{isOpen ? "Open now" : whenOf(query.editedAt)}</span>
      <span className="truncate">{query.summary}</span>
    </button>
  );
}
