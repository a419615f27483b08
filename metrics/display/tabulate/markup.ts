/** A table as Markdown and as LaTeX. */
import { alignCells } from "../text.ts";
import type { Layout } from "./layout.ts";

const ENTITIES = new Map([["&", "&amp;"], ["<", "&lt;"], [">", "&gt;"]]);

/** Markup, formulas, and the marks by which bare links are found. An underscore inside a word is none of them. */
const MARKDOWN_SPECIAL = /[\\`*[\]|~$@&<>]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|:(?=\S)|(?<=www)\./giu;

function escapeMarkdown(text: string): string {
  return text.replace(MARKDOWN_SPECIAL, (character) => ENTITIES.get(character) ?? `\\${character}`);
}

/** A pipe table, as GitHub, Jupyter and Pandoc read it. */
export function layoutMarkdown({ headline, header, body, footer, nameColumns, notes }: Layout): string {
  const dashes = header.map(() => "----");
  const rows = [header, dashes, ...body, ...footer].map((cells) => cells.map(escapeMarkdown));
  const alignment = (cell: string, column: number): string => {
    const line = "-".repeat(cell.length - 1);
    return column < nameColumns ? `:${line}` : `${line}:`;
  };
  const lines = alignCells(rows, nameColumns)
    .map((cells, index) => index === 1 ? cells.map(alignment) : cells)
    .map((cells) => `| ${cells.join(" | ")} |`);
  const opening = headline ? [`**${escapeMarkdown(headline.trim())}**`] : [];
  return [...opening, lines.join("\n"), ...notes.map(escapeMarkdown)].join("\n\n");
}

const LATEX_COMMANDS = new Map([
  ["\\", "\\textbackslash{}"],
  ["~", "\\textasciitilde{}"],
  ["^", "\\textasciicircum{}"],
  ["<", "\\textless{}"],
  [">", "\\textgreater{}"],
  ["|", "\\textbar{}"],
  ["`", "\\textasciigrave{}"],
  ['"', '\\texttt{"}'],
  ["…", "\\ldots{}"],
  // At the start of a row, these would be read as an argument of the line break or the rule before it.
  ["[", "{[}"],
  ["*", "{*}"],
]);

function escapeLatex(text: string): string {
  const escaped = text.replace(
    /[\\~^<>|`"…[*&%$#_{}]/g,
    (character) => LATEX_COMMANDS.get(character) ?? `\\${character}`,
  );
  const firstOfLigature = /([-',])(?=\1)/g;
  return escaped.replace(firstOfLigature, "$1{}");
}

/** A `tabular` with the rules of the booktabs package, and then the headline and the notes as paragraphs. */
export function layoutLatex({ headline, header, body, footer, nameColumns, notes }: Layout): string {
  const rows = [header, ...body, ...footer].map((cells) => cells.map(escapeLatex));
  const lines = alignCells(rows, nameColumns).map((cells) => `${cells.join(" & ")} \\\\`);
  const footerStart = 1 + body.length;
  const table = [
    `\\begin{tabular}{${header.map((_, column) => column < nameColumns ? "l" : "r").join("")}}`,
    "\\toprule",
    lines[0],
    "\\midrule",
    ...lines.slice(1, footerStart),
    ...footer.length > 0 ? ["\\midrule", ...lines.slice(footerStart)] : [],
    "\\bottomrule",
    "\\end{tabular}",
  ];
  const closing = (headline ? [headline, ...notes] : notes).map((text) =>
    `\\smallskip{\\footnotesize ${escapeLatex(text)}\\par}`
  );
  return [table.join("\n"), ...closing].join("\n\n");
}
