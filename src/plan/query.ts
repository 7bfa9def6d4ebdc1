import type { Step } from "./step";

export type NodeId = string;

export interface QueryNode {
  id: NodeId;
  step: Step;
  /** In order: a join's left, then its right. Null is a socket with no wire. */
  inputs: (NodeId | null)[];
  /** A step that is switched off passes its first input on. */
  disabled?: boolean;
}

export interface Query {
  /** In any order. */
  nodes: QueryNode[];
  /** The node whose rows are the query's result. */
  output: NodeId | null;
}

export const MAX_NODES = 1000;
