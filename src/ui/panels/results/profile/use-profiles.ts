import { useEffect, useEffectEvent, useState } from "react";
import type { ResultTable, RunState } from "../../../../runtime/protocol";
import type { Field } from "../../../../table/types";
import { startLater } from "../../../controls/start-later";
import { type PageState, usePage } from "../../../state/page";
import { type Profile, profileOf, rowsQuery, withSteps } from "./profile";

const IDLE_MILLISECONDS = 500;
const NONE = new Map<string, Profile>();

async function loadProfile(
  { workspace, engine }: PageState,
  run: RunState,
  table: ResultTable,
  field: Field,
  signal: AbortSignal,
): Promise<Profile> {
  const otherFiles = run.perFile ? run.tables.map(({ name }) => name).filter((name) => name !== table.name) : [];
  const rows = rowsQuery(workspace.query, run.target ?? "", otherFiles);
  try {
    return await profileOf(field, async (steps, maxRows) => {
      signal.throwIfAborted();
      const answers = await engine.ask(withSteps(rows, steps), maxRows, signal);
      const answer = answers?.find(({ name }) => name === table.name) ?? answers?.find(({ problem }) => problem);
      if (!answer || answer.problem) throw new Error(answer?.problem?.message);
      return answer;
    });
  } catch (error) {
    return { kind: "unavailable", reason: error instanceof Error ? error.message : "" };
  }
}

/** Profiles of the `wanted` columns, by name. They are computed one at a time, shortly after the rows are final. */
export function useProfiles(
  run: RunState,
  table: ResultTable,
  wanted: string[],
  isFinal: boolean,
): Map<string, Profile> {
  const page = usePage();
  const [known, setKnown] = useState({ table: table.id, profiles: NONE });
  const profiles = known.table === table.id ? known.profiles : NONE;

  const work = useEffectEvent(async (signal: AbortSignal) => {
    const found = new Map(profiles);
    for (const name of wanted) {
      const field = table.schema.find((other) => other.name === name);
      if (!field || found.has(name)) continue;
      const profile = await loadProfile(page, run, table, field, signal);
      if (signal.aborted) return;
      setKnown({ table: table.id, profiles: new Map(found.set(name, profile)) });
    }
  });

  const names = JSON.stringify(wanted);
  useEffect(() => {
    if (!isFinal) return undefined;
    return startLater(IDLE_MILLISECONDS, (signal) => work(signal));
  }, [table.id, names, isFinal]);

  return profiles;
}
