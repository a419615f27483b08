/** The forms that every table has, the report included. */
import { show } from "../../messages/show.ts";
import { DISPLAY, INSPECT } from "../text.ts";
import { type Layout, layoutHtml, layoutText } from "./layout.ts";
import { layoutLatex, layoutMarkdown } from "./markup.ts";

/** How many rows a table shows on a screen unless told otherwise. */
export const MOST_ROWS = 40;

/** The ways to write a table. Each that is cut short at `maxRows` says which rows it kept. */
export interface TableForms {
  /** Aligned text. Past `maxRows` classes (default 40) it keeps those that score lowest, and says so. */
  toString(maxRows?: number): string;
  /** An HTML table, cut in the same way. */
  toHTML(maxRows?: number): string;
  /** A Markdown table, with every row unless `maxRows` is given. */
  toMarkdown(maxRows?: number): string;
  /** A LaTeX `tabular` for the booktabs package, with every row unless `maxRows` is given. */
  toLatex(maxRows?: number): string;
}

function checkRows(maxRows: number): number {
  if (maxRows >= 1) return Math.floor(maxRows);
  throw new RangeError(`\`maxRows\` must be a number of 1 or more, or Infinity; got ${show(maxRows)}.`);
}

/** The methods of a table. They pass `this` on to `layOut`, so one set can serve as a prototype. */
export function tableForms<Owner>(layOut: (owner: Owner, maxRows: number) => Layout): TableForms {
  const form = (write: (layout: Layout) => string, defaultRows: number) =>
    function (this: Owner, maxRows?: number): string {
      return write(layOut(this, checkRows(maxRows ?? defaultRows)));
    };
  const forms = {
    toString: form(layoutText, MOST_ROWS),
    toHTML: form(layoutHtml, MOST_ROWS),
    toMarkdown: form(layoutMarkdown, Infinity),
    toLatex: form(layoutLatex, Infinity),
    [INSPECT](): string {
      return String(this);
    },
    [DISPLAY](this: TableForms): Record<string, string> {
      return { "text/html": this.toHTML(), "text/plain": this.toString() };
    },
  };
  return forms;
}
