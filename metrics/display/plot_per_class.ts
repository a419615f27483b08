import { capitalise } from "../messages/show.ts";
import { type Check, oneOf, refuse } from "../options/checks.ts";
import type { Chart } from "./chart.ts";
import { barChart } from "./draw/bars.ts";
import { type BarChartOptions, optional, readLook } from "./draw/options.ts";
import type { RateName } from "./rate_names.ts";
import { type PerClassResult, readItems } from "./series.ts";

/** Options for {@linkcode plotPerClass}. */
export interface PlotPerClassOptions extends BarChartOptions {
  /** The rates to draw side by side. The default is recall for a report, and otherwise all that the result holds. */
  rates?: readonly RateName[] | null;
}

export const checkRate: Check<RateName> = oneOf("precision", "recall", "specificity", "f1");

const checkRates: Check<RateName[]> = (value, name) => {
  if (Array.isArray(value) && value.length > 0) return [...new Set(value.map((rate) => checkRate(rate, name)))];
  return refuse(name, 'a list such as ["precision", "recall", "f1"]', value, Array.isArray(value));
};

/**
 * Shows which classes a model fails on: a bar for each, with its support, its Wilson interval and the mean. Several
 * rates, or several k, stand side by side. Past 40 classes it ranks them all and gives bars to the 15 lowest.
 *
 * @example
 * ```ts
 * import { balancedAccuracy, plotPerClass } from "@balanced/metrics";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const rows = { references: ["cat", "cat", "dog"], predictions: ["cat", "dog", "dog"] };
 * const chart = plotPerClass(balancedAccuracy({ ...rows, return_per_class: true }), { sort: "score" });
 * assertStringIncludes(await chart.toSVG(), "cat");
 * ```
 */
export function plotPerClass(result: PerClassResult, options?: PlotPerClassOptions): Chart {
  const look = readLook("plotPerClass", options, ["sort", "rates"]);
  const data = readItems("plotPerClass", result, optional(checkRates, options?.rates, "rates") ?? "all");
  return barChart(data, `${capitalise(data.measure)} by ${data.noun[0]}`, look);
}
