import { show } from "../messages/show.ts";
import type { ThresholdCurveResult } from "../threshold_curve.ts";
import { type Chart, type ChartOptions, COLORS, INK, makeChart, readTitle, thin, tooltip, WIDTH } from "./chart.ts";
import { formatRate } from "./text.ts";

/** Options for {@linkcode plotThresholdCurve}. */
export interface PlotThresholdCurveOptions extends ChartOptions {
  /** The threshold to mark, in place of the one with the highest Youden's J. */
  threshold?: number | null;
}

const RATES = ["sensitivity", "specificity", "precision"] as const;

/**
 * Shows sensitivity, specificity and precision against the threshold, with the chosen one marked. A long curve is
 * thinned to the points where it has moved visibly.
 *
 * @example
 * ```ts
 * import { plotThresholdCurve, thresholdCurve } from "@balanced/metrics";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const curve = thresholdCurve({ references: [0, 0, 1, 1], predictions: [0.1, 0.2, 0.4, 0.9] });
 * assertStringIncludes(String(plotThresholdCurve(curve)), "Highest Youden's J at 0.3");
 * ```
 */
export function plotThresholdCurve(curve: ThresholdCurveResult, options?: PlotThresholdCurveOptions): Chart {
  const title = readTitle("plotThresholdCurve", options, "Rates against the threshold", ["threshold"]);
  if (!Array.isArray(curve?.thresholds) || curve.thresholds.length === 0) {
    throw new TypeError(`plotThresholdCurve takes a result of thresholdCurve with some rows; got ${show(curve)}.`);
  }
  const chosen = options?.threshold ?? curve.optimal_threshold, marked = curve.thresholds.indexOf(chosen);
  if (!Number.isFinite(chosen)) throw new TypeError(`\`threshold\` must be a finite number; got ${show(chosen)}.`);
  const short = (value: number): string => String(+value.toPrecision(6));
  // Where nothing is positive, precision is a stand-in, not a measurement.
  const rateAt = (rate: (typeof RATES)[number], i: number): number =>
    rate === "precision" && curve.tp[i]! + curve.fp[i]! === 0 ? NaN : curve[rate][i]!;

  const shown = visiblePoints(curve, marked);
  const values = shown.map((i) => ({
    threshold: curve.thresholds[i],
    ...Object.fromEntries(RATES.map((rate) => [rate, +rateAt(rate, i).toFixed(4)])),
  }));
  const x = { field: "threshold", type: "quantitative", scale: { zero: false, nice: false } };
  const byRate = { field: "rate", type: "nominal", title: null };
  const lines = {
    transform: [{ fold: RATES, as: ["rate", "value"] }],
    mark: { type: "line", strokeWidth: 2 },
    encoding: {
      x,
      y: { field: "value", type: "quantitative", title: "rate", scale: { domain: [0, 1] } },
      color: { ...byRate, scale: { domain: RATES, range: COLORS } },
      strokeDash: { ...byRate, scale: { domain: RATES, range: [[1, 0], [7, 3], [2, 2]] } },
    },
  };
  const hover = {
    mark: { type: "rule", strokeWidth: 6, opacity: 0.001 },
    encoding: {
      x,
      tooltip: tooltip(["threshold", "threshold"], ...RATES.map((rate): [string, string] => [rate, rate])),
    },
  };
  const mark = {
    data: { values: [{ threshold: chosen }] },
    mark: { type: "rule", color: INK, strokeWidth: 1.5 },
    encoding: { x },
  };
  const rates = marked < 0 ? [] : [RATES.map((rate) => `${rate} ${formatRate(rateAt(rate, marked))}`).join(", ")];
  return makeChart({
    title,
    subtitle: [`${chosen === curve.optimal_threshold ? "Highest Youden's J" : "Marked"} at ${short(chosen)}`, ...rates],
    body: { width: WIDTH, height: 240, data: { values }, layer: [lines, mark, hover] },
    table: [
      ["threshold", ...RATES],
      ...thin(shown, 12).map((i) => [short(curve.thresholds[i]!), ...RATES.map((rate) => formatRate(rateAt(rate, i)))]),
    ],
  });
}

/** The ends, the marked point, and the points either side of each move of 1/150 of an axis. */
function visiblePoints({ thresholds, sensitivity, specificity }: ThresholdCurveResult, marked: number): number[] {
  const last = thresholds.length - 1, span = thresholds[last]! - thresholds[0]!, kept = new Set([0]);
  for (let i = 1, from = 0; i <= last; i++) {
    const moved = (thresholds[i]! - thresholds[from]!) / span > 1 / 150 ||
      sensitivity[from]! - sensitivity[i]! > 1 / 150 || specificity[i]! - specificity[from]! > 1 / 150;
    if (moved || i === marked || i === last) kept.add(i - 1).add(from = i);
  }
  return [...kept];
}
