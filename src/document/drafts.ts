import type { NodeId, Query } from "../plan/query";

/**
 * What the user has typed and the query cannot hold, such as half a formula. The query keeps the last form that worked.
 * Drafts are undone and stored with the document, but links and files do not carry them.
 */
export interface Drafts {
  /** By node. Only a step's own form knows the shape of its draft, and checks it. */
  forms: Record<NodeId, object>;
  /** The text of the Code view, where it is not the query as it prints. */
  code?: string;
  isCodeFaulty?: boolean;
  /** Code with an error that an edit of the graph took the place of. */
  setAsideCode?: string;
}

export const NO_DRAFTS: Drafts = { forms: {} };

/** The drafts that an edit leaves true: those of the steps that it did not change. */
export function draftsAfter(drafts: Drafts, before: Query, after: Query): Drafts {
  if (before === after) return drafts;
  const isUnchanged = (id: NodeId): boolean => {
    const [old, now] = [before, after].map(({ nodes }) => nodes.find((node) => node.id === id)?.step);
    return now !== undefined && (old === now || JSON.stringify(old) === JSON.stringify(now));
  };
  const forms = Object.fromEntries(Object.entries(drafts.forms).filter(([id]) => isUnchanged(id)));
  const setAsideCode = drafts.isCodeFaulty ? drafts.code : drafts.setAsideCode;
  return { forms, ...(setAsideCode !== undefined && { setAsideCode }) };
}

export function withFormDraft(drafts: Drafts, id: NodeId, draft: object): Drafts {
  return { ...drafts, forms: { ...drafts.forms, [id]: draft } };
}
