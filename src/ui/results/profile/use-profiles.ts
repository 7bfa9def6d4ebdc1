import { useEffect, useEffectEvent, useState } from "react";
import type { Query } from "../../../plan/query";
import type { ResultTable, RunState } from "../../../runtime/protocol";
import type { Field } from "../../../table/types";
import { currentQuery } from "../../state/actions";
import { engine } from "../../state/engine";
import { toLiteral } from "../../../plan/literal";
import { type Profile, profileOf, unorderedRows, withSteps } from "./profile";

const IDLE_MILLISECONDS = 500;
/** A result this small is sent back as it is, which spares running again the query that may have taken long. */
const MOST_ROWS_SENT = 2000;
const NONE = new Map<string, Profile>();

async function rowsQuery(run: RunState, table: ResultTable, field: Field): Promise<Query> {
  if (table.rowCount > MOST_ROWS_SENT && run.target !== null) {
    const otherFiles = run.perFile ? run.tables.map(({ name }) => name).filter((name) => name !== table.name) : [];
    return unorderedRows(currentQuery(), run.target, otherFiles);
  }
  const columnStart = table.schema.findIndex(({ name }) => name === field.name);
  const range = { rowStart: 0, rowEnd: table.rowCount, columnStart, columnEnd: columnStart + 1 };
  const rows = await engine.window(table.id, range);
  if (!rows) throw new Error("The rows changed meanwhile.");
  const column = { ...field, values: rows.map(([value]) => toLiteral(value, field.type)) };
  return { nodes: [{ id: "rows", step: { kind: "table", columns: [column] }, inputs: [] }], output: "rows" };
}

async function loadProfile(run: RunState, table: ResultTable, field: Field, signal: AbortSignal): Promise<Profile> {
  try {
    const rows = await rowsQuery(run, table, field);
    return await profileOf(field, async (steps, maxRows) => {
      signal.throwIfAborted();
      const answers = await engine.ask(withSteps(rows, steps), maxRows, signal);
      const answer = answers?.find(({ name }) => name === table.name) ?? answers?.[0];
      if (!answer || answer.problem) throw new Error(answer?.problem?.message);
      return answer;
    });
  } catch (error) {
    return { kind: "unavailable", reason: error instanceof Error ? error.message : "" };
  }
}

/** Profiles of the `wanted` columns, by name, worked out one at a time once the final rows have rested a moment. */
export function useProfiles(
  run: RunState,
  table: ResultTable,
  wanted: Field[],
  isFinal: boolean,
): Map<string, Profile> {
  const [known, setKnown] = useState({ table: table.id, profiles: NONE });
  const profiles = known.table === table.id ? known.profiles : NONE;

  const work = useEffectEvent(async (signal: AbortSignal) => {
    const found = new Map(profiles);
    for (const { name } of wanted) {
      const field = table.schema.find((other) => other.name === name);
      if (!field || found.has(name)) continue;
      const profile = await loadProfile(run, table, field, signal);
      if (signal.aborted) return;
      setKnown({ table: table.id, profiles: new Map(found.set(name, profile)) });
    }
  });

  const names = JSON.stringify(wanted.map(({ name }) => name));
  useEffect(() => {
    if (!isFinal) return undefined;
    const working = new AbortController();
    const timer = setTimeout(() => void work(working.signal), IDLE_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      working.abort();
    };
  }, [table.id, names, isFinal]);

  return profiles;
}
