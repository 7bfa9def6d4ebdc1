import type { Job } from "../pool/pool";
import type { Output } from "./compute";
import type { RunContext } from "./context";

/** A task's result, with what it handed over before it ended. */
export type WithEarlier<Result> = Result & { earlier: Output[] };

/** Runs a task whose rows may be too many to wait for its end, as those of a gzip file or an explode can be. */
export async function runTask<Result>(
  job: Job<Result>,
  { readers, keepRows }: RunContext,
): Promise<WithEarlier<Result>> {
  let keeping: Promise<Output>[] = [];
  const result = await readers
    .run({
      ...job,
      onRows: async (rows) => {
        if (!keepRows) throw new Error("A task handed over rows that nothing keeps.");
        await keeping[keeping.push(keepRows(rows)) - 1];
      },
      call: (worker, ticket) => {
        // If a worker dies, the next one starts from the first row.
        keeping = [];
        return job.call(worker, ticket);
      },
    })
    .catch(async (error: unknown) => {
      // A full disk reaches the task as a bare message, so the fault itself comes first.
      await Promise.all(keeping);
      throw error;
    });
  return { ...result, earlier: await Promise.all(keeping) };
}
