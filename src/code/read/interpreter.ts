import { fail, shorten, type Span, spanning } from "../python/errors";
import type { Item, Loop, Name, Statement, Term, Trailer } from "../python/syntax";
import { SCAN_FUNCTIONS } from "../scan-functions";
import { Arguments, type Invocation } from "./arguments";
import type { Environment } from "./environment";
import { callGlobal, eachFile, iterate, resolveGlobal } from "./globals";
import type { Graph } from "./graph";
import { callMethod, member, subscript } from "./members";
import { checkOperator, combine, dictValue, prefix } from "./operators";
import { asKeywords, readScan } from "./scan";
import {
  asEntries,
  asText,
  constant,
  describe,
  displayPath,
  type Entry,
  expected,
  isText,
  listValue,
  standsForEachFile,
  type Value,
} from "./value";

/** Works out what statements stand for, adding their steps to a graph. Nothing is run. */
export class Interpreter {
  /** The last value that a statement gave, printed or assigned and that holds a frame. */
  result: Value | null = null;
  private printing = false;

  constructor(
    private readonly graph: Graph,
    private readonly environment: Environment,
  ) {}

  run(statements: Statement[]): void {
    for (const statement of statements) {
      this.graph.spend(1, statement);
      switch (statement.kind) {
        case "import":
          for (const { name, path } of statement.names) {
            this.environment.write({ ...spanning(statement), name }, { kind: "global", ...spanning(statement), path });
          }
          break;
        case "assign": {
          const value = this.evaluate(statement.value);
          for (const targets of statement.targets) this.assign(targets, value);
          this.offer(value);
          break;
        }
        case "term":
          this.give(this.evaluate(statement.value));
          break;
        case "for":
          this.repeat(statement.loop, null, () => this.run(statement.body));
      }
    }
  }

  evaluate(term: Term): Value {
    this.graph.spend(1, term);
    switch (term.kind) {
      case "name":
        return this.environment.read(term);
      case "constant":
        return constant(term.value, term);
      case "text": {
        const parts = term.parts.map((part) =>
          typeof part === "string" ? part : this.interpolate(part.variable, term),
        );
        return constant(parts.join(""), term);
      }
      case "brackets":
        return this.evaluate(term.inner);
      case "list":
        return listValue(
          term.items.flatMap((item) => this.listItems(item)),
          term,
        );
      case "dict":
        return dictValue(
          term.items.flatMap((item) => this.dictEntries(item)),
          term,
        );
      case "unary":
        checkOperator(term);
        return prefix(term, this.evaluate(term.operand));
      case "binary":
        checkOperator(term);
        return combine(this.graph, term, this.evaluate(term.left), this.evaluate(term.right));
      case "chain": {
        const value = term.trailers.reduce((before, trailer) => this.follow(before, trailer), this.evaluate(term.base));
        return value.kind === "grouped" || value.kind === "method" ? value : { ...value, ...spanning(term) };
      }
      case "comprehension":
        return this.comprehend(term);
    }
  }

  private offer(value: Value): void {
    const isFrame = (item: Value): boolean => item.kind === "frame" || item.kind === "grouped";
    if (isFrame(value) || (value.kind === "list" && value.items.some(isFrame))) this.result = value;
  }

  /** Handles a printed or bare value. A method that is not called would be silently ignored, so it is an error. */
  private give(value: Value): void {
    if (value.kind === "method") fail(value, `Call it: ${value.path}().`);
    this.offer(value);
  }

  private assign(targets: Name[], value: Value): void {
    if (targets.length === 1) return this.environment.write(targets[0], value);
    if (value.kind !== "list" || value.items.length !== targets.length) expected(value, `${targets.length} values`);
    targets.forEach((target, index) => this.environment.write(target, value.items[index]));
  }

  private interpolate(name: string, at: Span): string {
    const value = this.environment.read({ ...spanning(at), name });
    // A heading printed above each file's table.
    if (value.kind === "path" && this.printing) return name;
    const text = value.kind === "constant" && typeof value.value === "bigint" ? String(value.value) : asText(value);
    this.graph.spend(text.length, at);
    return text;
  }

  private listItems({ key, keyword, spread, value }: Item): Value[] {
    if (key || keyword || spread === "**") fail(value, "Expected a plain item here.");
    const items = spread ? iterate(this.evaluate(value)) : [this.evaluate(value)];
    this.graph.spend(items.length, value);
    return items;
  }

  private dictEntries({ key, value }: Item): Entry[] {
    const entries: Entry[] = key ? [[this.evaluate(key), this.evaluate(value)]] : asEntries(this.evaluate(value));
    this.graph.spend(entries.length, value);
    return entries;
  }

  private repeat(loop: Loop, condition: Term | null, body: () => void): void {
    const items = [...iterate(this.evaluate(loop.source))];
    const [first] = loop.targets;
    const namesFiles = loop.targets.length === 1 && loop.scanned.has(first.name) && items.every(isText);
    const isFiles = namesFiles || items.some((item) => item.kind === "path");
    for (const item of isFiles ? eachFile(items, loop.source) : items) {
      this.graph.spend(1, loop.source);
      if (!standsForEachFile(item)) {
        this.assign(loop.targets, item);
        if (!condition || this.holds(condition)) body();
        continue;
      }
      if (this.graph.inFileLoop) fail(loop.source, "Floe cannot loop over files inside another loop over files.");
      this.graph.inFileLoop = true;
      this.environment.inFileLoop(() => {
        this.assign(loop.targets, condition ? this.narrow(item, first, condition) : item);
        body();
      });
      this.graph.inFileLoop = false;
    }
  }

  /** `if path not in [...]`. */
  private narrow(item: Value, target: Name, condition: Term): Value {
    const isTest = condition.kind === "binary" && ["not in", "!="].includes(condition.operator);
    if (item.kind !== "path" || !isTest || condition.left.kind !== "name" || condition.left.name !== target.name) {
      return fail(condition, `To leave files out, write: if ${target.name} not in ["name.csv"]`);
    }
    const right = this.evaluate(condition.right);
    return {
      ...item,
      excluded: [...item.excluded, ...(condition.operator === "!=" ? [right] : iterate(right)).map(asText)],
    };
  }

  private holds(condition: Term): boolean {
    if (condition.kind !== "binary" || !["in", "not in", "==", "!="].includes(condition.operator)) {
      return fail(condition, "In a comprehension, Floe reads an if with ==, !=, in or not in.");
    }
    const [left, right] = [asText(this.evaluate(condition.left)), this.evaluate(condition.right)];
    const others = condition.operator.endsWith("in") ? iterate(right) : [right];
    this.graph.spend(others.length, condition);
    return others.some((other) => asText(other) === left) === ["in", "=="].includes(condition.operator);
  }

  private comprehend(term: Term & { kind: "comprehension" }): Value {
    const entries: Entry[] = [];
    const wasInFileLoop = this.graph.inFileLoop;
    this.environment.withLocals(term.loop.targets, () =>
      this.repeat(term.loop, term.condition, () => {
        const value = this.evaluate(term.element);
        if (
          this.graph.inFileLoop &&
          !wasInFileLoop &&
          (term.key || value.kind === "list" || !standsForEachFile(value))
        ) {
          fail(term, "A loop over files must make a list of frames: [pl.scan_csv(path) for path in ...].");
        }
        entries.push([term.key ? this.evaluate(term.key) : value, value]);
      }),
    );
    const values = entries.map(([, value]) => value);
    return term.key ? dictValue(entries, term) : listValue(values, term);
  }

  private follow(value: Value, trailer: Trailer): Value {
    if (trailer.kind === "index") return subscript(value, this.evaluate(trailer.index), trailer);
    if (trailer.kind === "attribute") {
      if (value.kind !== "global") return member(value, trailer);
      return resolveGlobal(`${value.path}.${trailer.name}`, { from: value.from, to: trailer.to });
    }
    if (value.kind !== "global" && value.kind !== "method") {
      return fail(
        trailer,
        `${describe(value).replace(/^./, (letter) => letter.toUpperCase())} cannot be called. Is a comma or a dot missing?`,
      );
    }
    const isPolars = value.kind === "global" && value.path.startsWith("polars.");
    const format = isPolars ? SCAN_FUNCTIONS.get(value.path.slice("polars.".length)) : undefined;
    const span = { from: Math.min(value.from, trailer.from), to: trailer.to };
    this.printing = value.path === "builtins.print";
    const { invocation, byFile } = this.invoke(displayPath(value.path), span, trailer.items, format !== undefined);
    this.printing = false;
    if (format) return readScan(this.graph, format, invocation, byFile);
    if (value.kind === "method") {
      const made = callMethod(this.graph, value, invocation);
      if (value.receiver.kind === "list") this.offer(value.receiver);
      return made;
    }
    if (value.path !== "builtins.print") return callGlobal(this.graph, value.path, invocation);
    for (const shown of new Arguments(invocation, "*values sep end flush").rest) this.give(shown);
    return constant(null, span);
  }

  private invoke(
    callee: string,
    span: Span,
    items: Item[],
    isScan: boolean,
  ): { invocation: Invocation; byFile: Entry[] } {
    const invocation: Invocation = { callee, span, positional: [], keywords: [] };
    let byFile: Entry[] = [];
    for (const item of items) {
      if (!item.keyword && item.spread !== "**") {
        const last = invocation.keywords.at(-1);
        if (last && !item.spread) fail(item.value, `Arguments without a name must come before ${shorten(last.name)}=.`);
        for (const value of this.listItems(item)) invocation.positional.push(value);
        continue;
      }
      const value = this.evaluate(item.value);
      if (item.keyword) {
        invocation.keywords.push({ name: item.keyword.name, at: item.keyword, value });
        continue;
      }
      const isByFile = isScan && value.kind === "byFile" && byFile.length === 0;
      if (isByFile) byFile = value.files;
      for (const keyword of asKeywords(isByFile ? value.shared : asEntries(value))) invocation.keywords.push(keyword);
    }
    for (const value of invocation.positional) this.graph.spendOn(value, span);
    for (const { value } of invocation.keywords) this.graph.spendOn(value, span);
    return { invocation, byFile };
  }
}
