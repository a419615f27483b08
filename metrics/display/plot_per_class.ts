import { capitalise, show, showList } from "../messages/show.ts";
import { barChart } from "./bars.ts";
import { type Chart, type ChartOptions, readTitle } from "./chart.ts";
import { type Items, type PerClassResult, readItems } from "./series.ts";
import { formatName } from "./text.ts";

const titleOf = ({ measure, noun }: Items): string => `${capitalise(measure)} by ${noun[0]}`;

/**
 * Shows which classes a model fails on: a bar for each, with its support, its Wilson interval and the mean. Several k
 * stand side by side. Past 40 classes it ranks them all and gives bars to the 15 lowest.
 *
 * @example
 * ```ts
 * import { balancedAccuracy, plotPerClass } from "@balanced/metrics";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const references = ["cat", "cat", "dog"], predictions = ["cat", "dog", "dog"];
 * const chart = plotPerClass(balancedAccuracy({ references, predictions, return_per_class: true }));
 * assertStringIncludes(await chart.toSVG(), "cat");
 * ```
 */
export function plotPerClass(result: PerClassResult, options?: ChartOptions): Chart {
  const items = readItems("plotPerClass", result);
  return barChart(items, readTitle("plotPerClass", options, titleOf(items)));
}

/**
 * Shows two models class by class. Past 40 classes it gives bars to the 15 on which they differ most.
 *
 * @example
 * ```ts
 * import { balancedAccuracy, plotComparison } from "@balanced/metrics";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const score = (predictions: number[]) =>
 *   balancedAccuracy({ references: [0, 0, 1, 1], predictions, return_per_class: true });
 * const chart = plotComparison({ baseline: score([0, 0, 0, 1]), tuned: score([0, 0, 1, 1]) });
 * assertStringIncludes(String(chart), "baseline = 0.750, tuned = 1.000");
 * ```
 *
 * @param results Two per-class results for the same rows, each under its model's name.
 */
export function plotComparison(results: Record<string, PerClassResult>, options?: ChartOptions): Chart {
  const models = Object.entries(results ?? {});
  if (models.length !== 2 || models.some(([, result]) => typeof result !== "object")) {
    throw new TypeError(`plotComparison takes two per-class results by name, as in { a, b }; got ${show(results)}.`);
  }
  const [a, b] = models.map(([, result]) => readItems("plotComparison", result)) as [Items, Items];
  if (a.series.length > 1 || b.series.length > 1) throw new TypeError("plotComparison takes one `k`, not `k_list`.");
  const [first, second] = [a, b].map(({ measure, names, support }) => JSON.stringify([measure, names, support]));
  if (first !== second) {
    throw new RangeError(
      `plotComparison needs the same classes and support on both sides; got ${showList(a.names)} and ` +
        `${showList(b.names)}. Score the same rows with the same options.`,
    );
  }
  const series = [a, b].map((items, index) => ({ ...items.series[0]!, name: formatName(models[index]![0]) }));
  const rank = (item: number): number => -Math.abs(series[0]!.values[item]! - series[1]!.values[item]!);
  const items = { ...a, series, level: a.level === b.level ? a.level : undefined };
  return barChart(items, readTitle("plotComparison", options, titleOf(a)), { rank, caption: "that differ most" });
}
