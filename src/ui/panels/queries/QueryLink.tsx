import "./queries.css";
import type { ReactElement } from "react";
import type { StoredQuery } from "../../../document/stored";
import { opening } from "../../state/open/open";
import { usePage } from "../../state/page";
import { openStored } from "../../state/storage/open-stored";

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });
const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });

function whenOf(time: number): string {
  return DATE.format(time) === DATE.format() ? TIME.format(time) : DATE.format(time);
}

/** A stored query, which a click opens. */
export function QueryLink({ query, isOpen }: { query: StoredQuery; isOpen?: boolean }): ReactElement {
  const page = usePage();
  const open = (): void => {
    page.view.setState({ dialog: null });
    void opening(page, () => openStored(page, query.key));
  };
  return (
    <button type="button" className="query-link" aria-current={isOpen} onClick={open}>
      <strong className="truncate">{query.title}</strong>
      <span className="figures">{isOpen ? "Open now" : whenOf(query.editedAt)}</span>
      <span className="truncate">{query.summary}</span>
    </button>
  );
}
