import { pythonLanguage } from "@codemirror/lang-python";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, tooltips } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import "./editor.css";

const highlighting = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--code-keyword)" },
  { tag: [tags.string, tags.escape], color: "var(--success)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--warning)" },
  { tag: [tags.function(tags.propertyName), tags.function(tags.variableName)], color: "var(--accent-text)" },
  { tag: [tags.comment, tags.punctuation, tags.derefOperator], color: "var(--text-faint)" },
]);

const theme = EditorView.theme({
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { font: "var(--text-sm) / 19px var(--font-mono)", fontVariantLigatures: "none" },
  ".cm-content": { caretColor: "var(--text)" },
  ".cm-placeholder": { color: "var(--text-faint)" },
  ".cm-gutters": { border: "none", background: "var(--surface)", color: "var(--text-faint)" },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "38px", paddingRight: "8px" },
  "&.cm-focused .cm-matchingBracket": { background: "var(--surface-active)" },
  ".cm-lintRange-error": {
    backgroundImage: "none",
    paddingBottom: "0",
    textDecoration: "underline wavy var(--danger)",
    textDecorationSkipInk: "none",
    textUnderlineOffset: "3px",
  },
  ".cm-tooltip": {
    border: "1px solid var(--border-strong)",
    borderRadius: "var(--radius)",
    background: "var(--surface-raised)",
    boxShadow: "var(--shadow-lg)",
    color: "var(--text)",
    fontSize: "var(--text-sm)",
  },
  ".cm-diagnostic": { maxWidth: "440px", padding: "6px 10px", border: "none" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": {
    maxWidth: "340px",
    maxHeight: "220px",
    padding: "3px",
    fontFamily: "var(--font-mono)",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "4px 8px", borderRadius: "var(--radius-sm)" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": {
    background: "var(--surface-active)",
    color: "inherit",
  },
  ".cm-completionMatchedText": { color: "var(--accent-text)", textDecoration: "none" },
  ".cm-completionDetail": { marginLeft: "10px", color: "var(--text-faint)", font: "var(--text-sm) var(--font-sans)" },
  ".cm-tooltip.cm-completionInfo": { width: "260px", padding: "8px 10px" },
});

/** What every piece of Polars code on the page looks like. */
export const EDITOR_THEME: Extension = [
  pythonLanguage,
  syntaxHighlighting(highlighting),
  theme,
  // Tooltips go in the body, since a panel would clip them.
  tooltips({ parent: document.body }),
];
