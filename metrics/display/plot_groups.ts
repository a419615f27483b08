import { capitalise, show } from "../messages/show.ts";
import { barChart } from "./bars.ts";
import { type Chart, type ChartOptions, readTitle } from "./chart.ts";
import type { Series } from "./series.ts";
import { formatName } from "./text.ts";

/** For the key that opens each kind of result: what it measures, and the keys to draw. */
const MEASURES = new Map<string, [measure: string, keys: string[]]>([
  ["balanced_accuracy", ["balanced accuracy", ["balanced_accuracy"]]],
  ["balanced_topk_accuracy", ["balanced top-k accuracy", ["balanced_topk_accuracy"]]],
  ["score", ["score", ["score"]]],
  ["precision", ["score", ["precision", "recall", "fscore"]]],
  ["sensitivity", ["score", ["sensitivity", "specificity"]]],
  ["multilabel", ["score", ["accuracy", "balanced_accuracy"]]],
]);

/**
 * Shows the records of `byGroup`: a bar for each group, and their mean. Past 40 groups it ranks them all and gives
 * bars to the 15 lowest.
 *
 * @example
 * ```ts
 * import { byGroup, plotGroups, recallScore } from "@balanced/metrics";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const data = [{ site: "north", truth: 1, guess: 1 }, { site: "south", truth: 1, guess: 0 }];
 * const chart = plotGroups(byGroup(recallScore, { data, by: "site", references: "truth", predictions: "guess" }));
 * assertStringIncludes(String(chart), "south  0.000");
 * ```
 */
export function plotGroups(groups: readonly object[], options?: ChartOptions): Chart {
  const records = (Array.isArray(groups) ? groups : []) as Record<string, unknown>[],
    keys = Object.keys(records[0] ?? {});
  // A record has its `by` columns first, and one of those may itself be called "score".
  const start = keys.findIndex((key, index) => index > 0 && MEASURES.has(key) && typeof records[0]![key] !== "string");
  const [measure, drawn] = MEASURES.get(keys[start]!) ?? ["", []];
  const series = drawn.flatMap((key): Series[] => {
    const values = records.map((record) => (record.summary as Record<string, unknown> ?? record)[key]);
    if (typeof values[0] === "number") return [{ name: key.replaceAll("_", " "), values: values as number[] }];
    if (key !== "balanced_topk_accuracy") return [];
    const byK = values as Record<string, number>[];
    return Object.keys(byK[0]!).map((k) => ({ name: `top-${formatName(k)}`, values: byK.map((each) => each[k]!) }));
  });
  if (series.length === 0) {
    throw new TypeError(
      `plotGroups takes the records of byGroup, with one score for each; got ${show(groups)}. Set \`average\` if the ` +
        "metric gave a value per class.",
    );
  }
  const by = keys.slice(0, start), names = records.map((record) => by.map((key) => formatName(record[key])).join(", "));
  const title = `${capitalise(measure)} by ${by.map(formatName).join(", ")}`;
  return barChart({ noun: ["group", "groups"], measure, names, series }, readTitle("plotGroups", options, title));
}
