/** A report as aligned text and as HTML. */
import { plural } from "../messages/show.ts";
import type { ReportData, ReportRates } from "../report.ts";
import { formatCount, formatLevel, formatName, formatRange, formatRate, textTable } from "./text.ts";

/** How many classes a table shows unless told otherwise. */
export const MOST_ROWS = 40;

interface Layout {
  headline: string;
  header: string[];
  classes: string[][];
  averages: string[][];
  notes: string[];
}

function layOut(report: ReportData, maxRows: number): Layout {
  const { rows, summary, multilabel, level, reason, optimal_threshold } = report;
  const line = (name: string, support: number, rates: ReportRates, interval = ""): string[] => {
    const [precision, recall, ...rest] = [rates.precision, rates.recall, rates.specificity, rates.f1].map(formatRate);
    return [name, formatCount(support), precision!, recall!, interval, ...rest];
  };
  const key = (recall: number): number => Number.isNaN(recall) ? 2 : recall;
  const cut = rows.length > maxRows, noun = multilabel ? "label" : "class";
  const shown = cut
    ? rows.toSorted((a, b) => key(a.recall) - key(b.recall) || b.support - a.support).slice(0, maxRows)
    : rows;

  const notes = (report.warnings ?? []).map((warning) => `Warning: ${warning}`);
  if (reason) notes.unshift(`No score: ${reason}.`);
  if (optimal_threshold !== undefined || report.per_label_thresholds) {
    const what = optimal_threshold === undefined ? "The thresholds were" : `The threshold, ${optimal_threshold}, was`;
    notes.unshift(`${what} tuned on these rows, so the scores are optimistic.`);
  }
  if (cut) {
    const all = plural(rows.length, noun, multilabel ? "labels" : "classes");
    notes.unshift(`Showing the ${shown.length} of ${all} with the lowest recall. The averages cover all.`);
  }
  return {
    headline: `Balanced accuracy ${formatRate(summary.balanced_accuracy)}, ` +
      `accuracy ${multilabel ? "over cells " : ""}${formatRate(summary.accuracy)}`,
    header: [noun, "support", "precision", "recall", `${formatLevel(level)} interval`, "specificity", "F1"],
    classes: shown.map((row) =>
      line(formatName(row.class), row.support, row, formatRange(row.recall_lower, row.recall_upper))
    ),
    averages: (["macro", "weighted", "micro"] as const).map((name) =>
      line(`${name} average`, summary.support, summary[name])
    ),
    notes,
  };
}

/** `scores` replaces the line that gives accuracy and balanced accuracy. */
export function reportText(report: ReportData, maxRows: number, scores?: string): string {
  const { headline, header, classes, averages, notes } = layOut(report, maxRows);
  return [textTable([header, ...classes, [], ...averages]), "", scores ?? headline, ...notes].join("\n");
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** It sets no colour but a half-transparent grey, so it suits a light or a dark page. */
export function reportHtml(report: ReportData, maxRows: number): string {
  const { headline, header, classes, averages, notes } = layOut(report, maxRows);
  const rule = "1px solid rgba(128,128,128,0.6)";
  const row = (cells: string[], tag: string, style = ""): string => {
    const html = cells.map((cell, j) =>
      `<${tag} style="padding:3px 10px;white-space:pre;text-align:${j === 0 ? "left" : "right"}${style}">` +
      `${escapeHtml(cell)}</${tag}>`
    );
    return `<tr>${html.join("")}</tr>`;
  };
  const paragraph = (html: string): string => `<p style="margin:6px 0">${html}</p>`;
  // The classes stop MathJax from reading "$" in a name as the start of a formula.
  return [
    '<div class="tex2jax_ignore mathjax_ignore">',
    paragraph(`<strong>${escapeHtml(headline)}</strong>`),
    '<table style="border-collapse:collapse;margin:0;color:inherit;font-variant-numeric:tabular-nums">',
    `<thead>${row(header, "th", `;border-bottom:${rule}`)}</thead>`,
    `<tbody>${classes.map((cells) => row(cells, "td")).join("\n")}</tbody>`,
    `<tfoot>${averages.map((cells, i) => row(cells, "td", i === 0 ? `;border-top:${rule}` : "")).join("\n")}</tfoot>`,
    "</table>",
    ...notes.map((note) => paragraph(escapeHtml(note))),
    "</div>",
  ].join("\n");
}
