import { fail, type Span, spanning, suggest } from "../python/errors";
import type { Name } from "../python/syntax";
import { Arguments, type Invocation, onlyArgument } from "./arguments";
import { callFrameMethod, callGroupMethod, checkFrameMethod } from "./frames";
import { callExpressionMethod, checkExpressionMethod, endBranch, EXPRESSION_METHODS } from "./functions";
import type { Graph } from "./graph";
import {
  asEntries,
  asInteger,
  asText,
  constant,
  describe,
  type Entry,
  expected,
  isText,
  listValue,
  standsForEachFile,
  type Value,
} from "./value";

// Attributes, methods and subscripts, by the kind of value that they are asked of.

type Method = Value & { kind: "method" };

const PLAIN_METHODS: Partial<Record<Value["kind"], string[]>> = {
  when: ["then"],
  list: ["append"],
  dict: ["items", "keys", "values", "get"],
  pathColumn: ["alias"],
};

export function member(value: Value, at: Name): Value {
  const isNamespace =
    value.kind === "method" && value.receiver.kind === "expr" && !EXPRESSION_METHODS.includes(value.path);
  const [receiver, path] = isNamespace ? [value.receiver, `${value.path}.${at.name}`] : [value, at.name];
  const method: Method = { kind: "method", ...spanning(at), receiver, path };
  if (receiver.kind === "expr") checkExpressionMethod(receiver, path, method);
  else if (receiver.kind === "frame" || receiver.kind === "grouped") checkFrameMethod(receiver, path, at);
  else if (!PLAIN_METHODS[receiver.kind]?.includes(path)) {
    const hint = isText(receiver)
      ? ' For a column, write pl.col("name").'
      : receiver.kind === "constant"
        ? " Wrap it in pl.lit(...)."
        : suggest(path, PLAIN_METHODS[receiver.kind] ?? []);
    fail(at, `Floe cannot use .${path} on ${describe(receiver)}.${hint}`);
  }
  return method;
}

function append(graph: Graph, items: Value[], invocation: Invocation): void {
  const item = onlyArgument(invocation, "object");
  if (graph.inFileLoop && (!standsForEachFile(item) || item.kind === "list" || items.some(standsForEachFile))) {
    fail(item, "In a loop over files, append one frame that comes from the loop's file, to a list of its own.");
  }
  items.push(item);
}

function callDictMethod(dict: Value & { kind: "dict" }, name: string, invocation: Invocation): Value {
  const { span } = invocation;
  const given = new Arguments(invocation, name === "get" ? "key default" : "");
  if (name !== "get") {
    const pick = (pair: Entry): Value =>
      name === "items" ? listValue([...pair], span) : pair[name === "keys" ? 0 : 1];
    return listValue(dict.entries.map(pick), span);
  }
  const key = given.need("key");
  if (key.kind !== "path") return lookUp(dict, key) ?? given.get("default") ?? constant(null, span);
  const fallback = given.need("default");
  if (asEntries(fallback).length > 0) expected(fallback, "{}");
  return { kind: "byFile", ...spanning(span), shared: [], files: dict.entries };
}

function lookUp(dict: Value & { kind: "dict" }, key: Value): Value | undefined {
  if (key.kind !== "constant") return expected(key, "text or a number");
  return dict.entries.find(([known]) => known.kind === "constant" && known.value === key.value)?.[1];
}

export function callMethod(graph: Graph, { receiver, path }: Method, invocation: Invocation): Value {
  switch (receiver.kind) {
    case "expr":
      return callExpressionMethod(receiver, path, invocation);
    case "when":
      return endBranch(receiver, invocation);
    case "frame":
      return callFrameMethod(graph, receiver, path, invocation);
    case "grouped":
      return callGroupMethod(graph, receiver, path, invocation);
    case "pathColumn":
      return { ...receiver, name: asText(onlyArgument(invocation, "name")) };
    case "dict":
      graph.spend(receiver.entries.length, invocation.span);
      return callDictMethod(receiver, path, invocation);
    case "list":
      append(graph, receiver.items, invocation);
      return constant(null, invocation.span);
    case "constant":
    case "moment":
    case "global":
    case "dataType":
    case "path":
    case "byFile":
    case "method":
    case "spent":
      return expected(receiver, "a frame or an expression");
  }
}

export function subscript(value: Value, index: Value, at: Span): Value {
  if (value.kind === "frame")
    fail(at, 'Floe cannot index a frame. Use pl.col("name") for a column, and .select(...) or .filter(...).');
  if (standsForEachFile(value)) fail(at, "Floe cannot pick one file from a list. Scan that file by its name.");
  if (value.kind !== "list" && value.kind !== "dict") fail(at, `Floe cannot index ${describe(value)}.`);
  const found = value.kind === "list" ? value.items.at(asInteger(index)) : lookUp(value, index);
  if (!found) fail(index, `This ${value.kind} has no such item.`);
  return found.kind === "frame" ? { ...found, isFresh: false } : found;
}
