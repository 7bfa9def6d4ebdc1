import { parseArgs } from "node:util";
import { version } from "../../package.json";
import { LATEST_RULES, RULES, type Rules } from "../formats/csv/options";
import { QueryError } from "../plan/problem";
import { Failure, tell, UsageError } from "./failure";
import { explain, explainPhysical, exportScript, sniff } from "./inspect";
import { loadQuery, type ReadingFlags } from "./load-query";
import { outputPath } from "./paths";
import { chooseFormat, run } from "./run";
import { serve } from "./serve";
import { parseMemory } from "./spill";
import { writeOutput } from "./write-output";

const HELP = `Floe ${version}: queries over folders of CSV and Arrow files.

  floe [--port N]                  serve the page on this machine
  floe run QUERY                   run a .floe.json or Polars .py query
  floe run -e CODE                 run Polars code
  floe run FILE...                 read data files, or folders of them, into one table.
                                   Here and in a scan, - is standard input
      --format table|csv|spreadsheet|json|arrow|parquet
      -o, --output FILE            write there; its extension gives the format.
                                   A .zip holds a file for each table, in --format
      --strict                     exit 1 if a file was left out or a notice bears on
                                   the figures. The output is still written
      --memory SIZE                what a step may hold, such as 512MB. Past it, sorts,
                                   groupings, joins and windows use the temporary folder
  floe explain QUERY               print the plan; also takes -e CODE
      --format text|dot
      --no-optimize                as written
      --physical                   as it will run: build sides, partitions and estimates
      --analyze                    run it too, and add the real rows, memory and spills.
                                   Both take --memory
  floe export QUERY                print it for another engine; also takes -e CODE
      --to polars|duckdb|spark
  floe sniff FILE                  print how a file would be read, as JSON
  floe --version

With run, explain, export and sniff:
      --rules 1|2                  2 also reads amounts and more dates, and leaves out rows
                                   that are not data. It is the default for floe run FILE
      --choose LABEL               take a way on that a notice or error offers; repeatable

Notices and errors go to standard error. Exit status: 0 done, 1 bad query or file, 2 wrong call.
`;

const OPTIONS = {
  eval: { type: "string", short: "e" },
  format: { type: "string" },
  output: { type: "string", short: "o" },
  strict: { type: "boolean" },
  rules: { type: "string" },
  choose: { type: "string", multiple: true },
  to: { type: "string" },
  "no-optimize": { type: "boolean" },
  physical: { type: "boolean" },
  analyze: { type: "boolean" },
  memory: { type: "string" },
  port: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

type Call = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;

interface Command {
  options: (keyof typeof OPTIONS)[];
  /** Gives text to print, or an exit status. */
  perform(values: Call["values"], paths: string[]): Promise<string | number>;
}

const SERVE: Command = {
  options: ["port"],
  perform: async ({ port }) => `Floe is at ${await serve(port)}\nPress Ctrl+C to stop.\n`,
};

function readingFlags(values: Call["values"], defaultRules: Rules = 1): ReadingFlags {
  const rules = RULES.find((edition) => String(edition) === values.rules);
  if (values.rules !== undefined && rules === undefined) throw new UsageError(`--rules takes ${RULES.join(" or ")}.`);
  return { rules, defaultRules, choices: values.choose };
}

function memoryOf({ memory }: Call["values"]): number | undefined {
  return memory === undefined ? undefined : parseMemory(memory);
}

const COMMANDS: Record<string, Command> = {
  run: {
    options: ["eval", "format", "output", "strict", "memory", "rules", "choose"],
    perform: (values, paths) => {
      const format = chooseFormat(values.format, values.output);
      const memoryBytes = memoryOf(values);
      const loaded = loadQuery(values.eval, paths, readingFlags(values, LATEST_RULES));
      return run({ ...loaded, memoryBytes, output: values.output && outputPath(values.output) }, format, values.strict);
    },
  },
  explain: {
    options: ["eval", "format", "no-optimize", "physical", "analyze", "memory", "rules", "choose"],
    perform: (values, paths) => {
      const isPhysical = values.physical || values.analyze;
      if (isPhysical && (values["no-optimize"] || (values.format ?? "text") !== "text"))
        throw new UsageError("The physical plan is optimized, and is printed only as text.");
      const memoryBytes = memoryOf(values);
      const loaded = { ...loadQuery(values.eval, paths, readingFlags(values)), memoryBytes };
      return isPhysical
        ? explainPhysical(loaded, values.analyze)
        : explain(loaded, values.format, !values["no-optimize"]);
    },
  },
  export: {
    options: ["eval", "to", "rules", "choose"],
    perform: (values, paths) => exportScript(loadQuery(values.eval, paths, readingFlags(values)), values.to),
  },
  sniff: { options: ["rules", "choose"], perform: (values, paths) => sniff(paths, readingFlags(values)) },
};

function parseCall(): Call {
  try {
    return parseArgs({ options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError(error instanceof Error ? error.message.split(". ")[0] : String(error));
  }
}

async function main(): Promise<string | number> {
  const { values, positionals } = parseCall();
  if (values.help) return HELP;
  if (values.version) return `${version}\n`;
  const [name, ...paths] = positionals;
  if (positionals.length > 0 && !Object.hasOwn(COMMANDS, name)) throw new UsageError(`There is no command "${name}".`);
  const command = positionals.length === 0 ? SERVE : COMMANDS[name];
  const stray = Object.keys(values).find((option) => !command.options.some((allowed) => allowed === option));
  if (stray) throw new UsageError(`--${stray} does not go with ${["floe", ...positionals.slice(0, 1)].join(" ")}.`);
  return command.perform(values, paths);
}

// A write that fails is dealt with where it is made. Unheard, its event would end the command with a stack trace.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

main()
  .then(async (result) =>
    typeof result === "string" ? writeOutput([result], undefined) : void (process.exitCode = result),
  )
  .catch((error: unknown) => {
    const message = error instanceof Error ? error.message : String(error);
    const isExpected = error instanceof Failure || error instanceof UsageError || error instanceof QueryError;
    tell("error", isExpected ? message : `Floe failed unexpectedly: ${message}`);
    if (error instanceof UsageError) process.stderr.write("See floe --help.\n");
    process.exitCode = error instanceof UsageError ? 2 : 1;
  });
