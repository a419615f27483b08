/** A table's cells as text, and their forms for a terminal and a web page. */
import { textTable } from "../text.ts";

/** Every string is plain text, which each form escapes in its own way. */
export interface Layout {
  /** The numbers that hold for the whole table. */
  headline?: string;
  header: string[];
  body: string[][];
  /** Averages, under a rule. */
  footer: string[][];
  /** How many columns, from the left, hold names. The rest hold numbers. */
  nameColumns: number;
  notes: string[];
}

export function layoutText({ headline, header, body, footer, nameColumns, notes }: Layout): string {
  const table = textTable([header, ...body, ...footer.length > 0 ? [[], ...footer] : []], nameColumns);
  const closing = headline ? [headline, ...notes] : notes;
  return closing.length > 0 ? [table, "", ...closing].join("\n") : table;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** It sets no colour but a half-transparent grey, so it suits a light or a dark page. */
export function layoutHtml({ headline, header, body, footer, nameColumns, notes }: Layout): string {
  const rule = "1px solid rgba(128,128,128,0.6)";
  const row = (cells: string[], tag: string, border = ""): string => {
    const html = cells.map((cell, column) => {
      const style = `padding:3px 8px;white-space:pre;text-align:${column < nameColumns ? "left" : "right"}${border}`;
      return `<${tag} style="${style}">${escapeHtml(cell)}</${tag}>`;
    });
    return `<tr>${html.join("")}</tr>`;
  };
  const paragraph = (html: string): string => `<p style="margin:6px 0">${html}</p>`;
  const averages = footer.map((cells, index) => row(cells, "td", index === 0 ? `;border-top:${rule}` : ""));
  // The classes stop MathJax from reading "$" in a name as the start of a formula.
  return [
    '<div class="tex2jax_ignore mathjax_ignore" style="overflow-x:auto">',
    ...headline ? [paragraph(`<strong>${escapeHtml(headline)}</strong>`)] : [],
    '<table style="border-collapse:collapse;margin:0;color:inherit;font-variant-numeric:tabular-nums">',
    `<thead>${row(header, "th", `;border-bottom:${rule}`)}</thead>`,
    `<tbody>${body.map((cells) => row(cells, "td")).join("\n")}</tbody>`,
    ...averages.length > 0 ? [`<tfoot>${averages.join("\n")}</tfoot>`] : [],
    "</table>",
    ...notes.map((note) => paragraph(escapeHtml(note))),
    "</div>",
  ].join("\n");
}
