import type { IntervalOptions } from "../confidence_interval.ts";
import { show } from "../messages/show.ts";
import { defineMetric, evaluate, type Metric } from "../metric.ts";
import { DECISION_OPTIONS, RATE_OPTIONS } from "../options/settings.ts";
import type { DecisionOptions, RateOptions } from "../options/types.ts";
import { type ReportData, type ReportRow, scoreReport } from "../report.ts";
import { MOST_ROWS, reportHtml, reportText } from "./report_table.ts";
import { DISPLAY, INSPECT } from "./text.ts";

/** Options for {@linkcode classificationReport}. */
export interface ClassificationReportOptions extends RateOptions, DecisionOptions, Omit<IntervalOptions, "seed"> {}

/** A report. As the last value of a notebook cell it is a table; `console.log` prints it aligned. */
export interface ClassificationReport extends ReportData {
  /** A plain record for each class, as `pl.readRecords` takes them. */
  toRecords(): ReportRow[];
  /** Aligned text. Past `maxRows` classes (default 40) it keeps those with the lowest recall, and says so. */
  toString(maxRows?: number): string;
  /** An HTML table, cut in the same way. */
  toHTML(maxRows?: number): string;
}

/**
 * Each class's support, precision, recall with its Wilson interval, specificity and F1, then accuracy beside balanced
 * accuracy and the averages. Takes one pass over the rows.
 *
 * @example
 * ```ts
 * import { classificationReport } from "@balanced/metrics";
 * import { assertEquals, assertStringIncludes } from "@std/assert";
 *
 * const report = classificationReport({ references: ["a", "a", "a", "b"], predictions: ["a", "a", "a", "a"] });
 * assertStringIncludes(String(report), "Balanced accuracy 0.500, accuracy 0.750");
 * assertEquals(report.toRecords().map((row) => row.recall), [1, 0]);
 * ```
 */
export function classificationReport(options: ClassificationReportOptions): ClassificationReport {
  return evaluate(REPORT, options, arguments[1]);
}

function checkRows(maxRows = MOST_ROWS): number {
  if (maxRows >= 1) return maxRows;
  throw new RangeError(`\`maxRows\` must be a number of 1 or more, or Infinity; got ${show(maxRows)}.`);
}

/** The methods are on a prototype, so that a report's own keys are plain data. */
const METHODS = {
  toRecords(this: ReportData): ReportRow[] {
    // Polars takes a column's type from its first values, so bigints among numbers must all become text.
    const big = this.rows.some((row) => typeof row.class === "bigint");
    return this.rows.map((row) => ({ ...row, class: big ? String(row.class) : row.class }));
  },
  toString(this: ReportData, maxRows?: number): string {
    return reportText(this, checkRows(maxRows));
  },
  toHTML(this: ReportData, maxRows?: number): string {
    return reportHtml(this, checkRows(maxRows));
  },
  [INSPECT](): string {
    return String(this);
  },
  [DISPLAY](this: ClassificationReport): Record<string, string> {
    return { "text/html": this.toHTML(), "text/plain": this.toString() };
  },
};

export const REPORT: Metric<ClassificationReport> = defineMetric(classificationReport, {
  name: "classificationReport",
  options: [...RATE_OPTIONS, ...DECISION_OPTIONS, "level", "weights_are"],
  accepts: "any",
  squares: true,
  score(counts, settings) {
    const scoring = scoreReport(counts, settings);
    return { ...scoring, value: Object.assign(Object.create(METHODS), scoring.value) };
  },
});
