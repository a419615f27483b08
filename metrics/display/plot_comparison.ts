import { capitalise, show, showList } from "../messages/show.ts";
import type { Chart } from "./chart.ts";
import { barChart, type Focus } from "./draw/bars.ts";
import { MOST_SERIES } from "./draw/marks.ts";
import { type BarChartOptions, optional, readLook } from "./draw/options.ts";
import type { Item, Items } from "./items.ts";
import { notesOfAll } from "./notes.ts";
import { checkRate } from "./plot_per_class.ts";
import type { RateName } from "./rate_names.ts";
import { type PerClassResult, readItems } from "./series.ts";
import { formatName } from "./text.ts";

/** Options for {@linkcode plotComparison}. `sort: "score"` follows the first model. */
export interface PlotComparisonOptions extends BarChartOptions {
  /** The rate to compare, if the results hold several (default recall). */
  rate?: RateName | null;
}

interface Model {
  name: string;
  result: PerClassResult;
  data: Items;
}

const WIDEST_GAP: Focus = {
  rank({ points }) {
    const values = points.map(({ value }) => value).filter((value) => !Number.isNaN(value));
    return Math.min(...values) - Math.max(...values);
  },
  caption: "on which the models differ most",
};

/**
 * Shows from 2 to 12 models class by class. Past 40 classes it gives bars to the 15 on which they differ most.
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
 * @param results Per-class results for the same rows, each under its model's name.
 */
export function plotComparison(results: Record<string, PerClassResult>, options?: PlotComparisonOptions): Chart {
  const look = readLook("plotComparison", options, ["sort", "rate"]);
  const models = readModels(results, optional(checkRate, options?.rate, "rate"));
  const [first] = models;
  for (const model of models) checkAlike(first, model);

  const sameWhiskers = models.every(({ data }) => data.whiskers === first.data.whiskers);
  const items = first.data.items.map((item, index): Item => {
    const points = models.flatMap(({ data }) => data.items[index]?.points ?? []);
    return { ...item, points: sameWhiskers ? points : points.map(({ value }) => ({ value })) };
  });
  const data = {
    ...first.data,
    series: models.map(({ name }) => name),
    items,
    whiskers: sameWhiskers ? first.data.whiskers : undefined,
    notes: notesOfAll(models),
  };
  return barChart(data, `${capitalise(data.measure)} by ${data.noun[0]}`, look, WIDEST_GAP);
}

function readModels(results: Record<string, PerClassResult>, rate?: RateName): [Model, ...Model[]] {
  const entries = Object.entries(results ?? {});
  const holdsResults = entries.every(([, result]) => typeof result === "object" && !Array.isArray(result));
  if (entries.length > MOST_SERIES) {
    throw new RangeError(
      `plotComparison shows up to ${MOST_SERIES} models; got ${entries.length}. Plot some at a time.`,
    );
  }
  const [first, ...others] = (holdsResults ? entries : []).map(([name, result]) => (
    { name: formatName(name), result, data: readItems("plotComparison", result, rate ? [rate] : "main") }
  ));
  if (first && others.length > 0) return [first, ...others];
  throw new TypeError(
    `plotComparison takes two or more per-class results by name, as in { a, b }; got ${show(results)}.`,
  );
}

function checkAlike(first: Model, other: Model): void {
  if (other.data.series.length > 1) throw new TypeError("plotComparison takes one `k`, not `k_list`.");
  const outline = ({ data }: Model): string =>
    JSON.stringify([data.measure, data.items.map(({ name, support }) => [name, support])]);
  if (outline(first) === outline(other)) return;
  const summary = ({ name, data }: Model): string =>
    `${show(name)} has the ${data.measure} of ${showList(data.items.map((item) => item.name))}`;
  throw new RangeError(
    `plotComparison needs the same classes and support for every model; ${summary(first)}, and ${summary(other)}. ` +
      "Score the same rows with the same options, and declare `classes`.",
  );
}
