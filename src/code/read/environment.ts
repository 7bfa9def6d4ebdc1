import { fail, shorten, spanning, suggest } from "../python/errors";
import type { Name } from "../python/syntax";
import { resolveGlobal } from "./globals";
import { type Value } from "./value";

/** A program's variables. */
export class Environment {
  private readonly values = new Map<string, Value>();
  /** In a loop over files: the names that it has assigned, and those that it read before it did. */
  private loop: { assigned: Set<string>; inherited: Set<string> } | null = null;

  constructor(
    prelude: [name: string, path: string][],
    private readonly isFormula: boolean,
  ) {
    for (const [name, path] of prelude) this.values.set(name, { kind: "global", from: 0, to: 0, path });
  }

  read(at: Name): Value {
    const value = this.values.get(at.name) ?? this.failUnknown(at);
    if (this.loop && !this.loop.assigned.has(at.name)) this.loop.inherited.add(at.name);
    if (value.kind === "spent") {
      fail(
        at,
        `After the loop, ${at.name} is only the last file's. Append it to a list in the loop, and use the list.`,
      );
    }
    if (value.kind === "global") return resolveGlobal(value.path, at);
    if (value.kind === "grouped") return { ...value, frame: { ...value.frame, isFresh: false } };
    return { ...value, ...spanning(at), ...("isFresh" in value && { isFresh: false }) };
  }

  write(at: Name, value: Value): void {
    if (this.loop?.inherited.has(at.name)) {
      fail(at, `Floe runs each file on its own, so ${at.name} cannot carry over from one file to the next.`);
    }
    this.loop?.assigned.add(at.name);
    this.values.set(at.name, value);
  }

  inFileLoop(body: () => void): void {
    const loop = { assigned: new Set<string>(), inherited: new Set<string>() };
    this.loop = loop;
    body();
    this.loop = null;
    for (const name of loop.assigned) this.values.set(name, { kind: "spent", from: 0, to: 0 });
  }

  /** A comprehension's own names end with it. */
  withLocals(names: Name[], body: () => void): void {
    const before = names.map(({ name }) => ({ name, value: this.values.get(name) }));
    for (const { name } of names) this.loop?.inherited.delete(name);
    body();
    for (const { name, value } of before) {
      if (value) this.values.set(name, value);
      else this.values.delete(name);
    }
  }

  private failUnknown(at: Name): never {
    const name = shorten(at.name);
    const python = new Map(Object.entries({ true: "True", false: "False", null: "None", none: "None" })).get(
      name.toLowerCase(),
    );
    if (python) fail(at, `Python spells it ${python}.`);
    const nearest = suggest(name, [...this.values.keys()]);
    if (!this.isFormula) fail(at, `Floe does not know the name ${name}.${nearest}`);
    return fail(at, `${name} is not a function. For a column, write col("${name}"); for text, put it in quotes.`);
  }
}
