import type { DataType } from "../../table/types";
import type { Literal, OptionValue } from "../expr";

interface Named {
  /** As Polars spells it. */
  name: string;
  keywordOnly?: boolean;
}

/** Goes to `Call.args`. */
export interface ExpressionParameter extends Named {
  kind: "expression";
  /** What a bare Python string means here. */
  text: "column" | "literal";
  /** Takes any number of expressions, or a list of them. Only the last expression parameter can. */
  variadic?: boolean;
  /** Required when absent. */
  default?: Literal;
}

/** Goes to `Call.options`. */
export interface OptionParameter extends Named {
  kind: "integer" | "float" | "boolean" | "text" | "dataType" | "literals";
  /** The only values allowed. */
  choices?: readonly string[];
  /** Required when absent. A default of null also allows `None`. */
  default?: OptionValue;
}

/** Polars takes it and Floe cannot honour it: any value but this Python text is an error. */
export interface FixedParameter extends Named {
  kind: "fixed";
  only: string;
}

export type Parameter = ExpressionParameter | OptionParameter | FixedParameter;

/** Arguments are cast to `inputs` before the kernel sees them. */
export interface Signature {
  inputs: DataType[];
  output: DataType;
}

export type Syntax =
  | { form: "binary" | "unary"; symbol: string }
  /** `receiver.path(...)`, such as `str.contains`. */
  | { form: "method"; path: string }
  /** `pl.path(...)`. */
  | { form: "root"; path: string };

/** As much of a bound call as a definition looks at. */
export interface CallShape {
  type: DataType;
  args: { kind: string; type: DataType }[];
  options: Record<string, OptionValue>;
}

export interface FunctionDefinition {
  syntax: Syntax;
  /** In Polars' order, without the receiver or an operator's operands. */
  parameters: readonly Parameter[];
  /** `row` sees one row, `aggregate` makes one value of many, `window` gives each row a value that needs others. */
  scope: "row" | "aggregate" | "window";
  category: "operator" | "general" | "number" | "aggregate" | "window" | "text" | "date";
  /** In plain words, for forms: "is at least", "Average". */
  title: string;
  /** One sentence, for completion and the reference. */
  help: string;
  /** Polars code. */
  example: string;
  /** Whether some row's values could make it raise an error. The optimizer never shows such a call more rows. */
  mayFail: (call: CallShape) => boolean;
  /**
   * How wide Polars makes an integer result. Floe has only Int64, so the export casts a `narrow` one, which could wrap in
   * later arithmetic. With `arguments` it is as wide as they are; with `full` it has 64 bits, or is no integer.
   */
  width: "narrow" | "arguments" | "full";
  /** The signature for these argument types, or a sentence that says why there is none. Options include defaults. */
  resolve: (types: DataType[], options: Record<string, OptionValue>) => Signature | string;
}
