import { gather, histogram } from "./count/buckets.ts";
import { joinScored, sumByScore, thresholdBetween } from "./count/scored.ts";
import { COMMON_OPTIONS } from "./options/settings.ts";
import { scanClasses } from "./scan/classes.ts";
import type { CommonOptions, Label, RateOptions } from "./options/types.ts";
import { defineMetric, evaluate, type Metric } from "./metric.ts";
import { perClass, PRECISION, rateOr, RECALL, SPECIFICITY } from "./score/rates.ts";
import type { Notes } from "./score/results.ts";
import { notes, tallyCounts } from "./score/tally.ts";

/** Options for {@linkcode thresholdCurve}. `predictions` is one score per row. */
export interface ThresholdCurveOptions extends CommonOptions, Pick<RateOptions, "zero_division"> {
  /** The class that the scores are for (default 1). */
  pos_label?: Label | null;
}

/** The result of {@linkcode thresholdCurve}: columns of equal length, in rising order of threshold. */
export interface ThresholdCurveResult extends Notes {
  /** The lowest score, the midpoints between neighbouring scores, and the next double above the highest. */
  thresholds: number[];
  /** Positive rows at or above the threshold. */
  tp: number[];
  /** Negative rows at or above it. */
  fp: number[];
  /** Positive rows below it. */
  fn: number[];
  /** Negative rows below it. */
  tn: number[];
  /** TP / (TP + FN), which is recall. */
  sensitivity: number[];
  /** TN / (TN + FP). */
  specificity: number[];
  /** TP / (TP + FP). At the last threshold nothing is positive, so it is `zero_division`. */
  precision: number[];
  /** Sensitivity + specificity - 1. */
  youden_j: number[];
  /** The threshold that `"auto"` chooses. */
  optimal_threshold: number;
}

/**
 * The counts and rates at every threshold that gives another result, for choosing one by a rule of your own. Sorts
 * the scores, and returns an entry for each distinct one.
 *
 * @example The highest threshold that still finds 90% of the positives
 * ```ts
 * import { thresholdCurve } from "@balanced/metrics";
 * import { assertEquals } from "@std/assert";
 *
 * const curve = thresholdCurve({ references: [0, 1, 0, 1], predictions: [0.125, 0.375, 0.5, 0.875] });
 * const index = curve.sensitivity.findLastIndex((recall) => recall >= 0.9);
 * assertEquals([curve.thresholds[index], curve.specificity[index]], [0.25, 0.5]);
 * ```
 */
export function thresholdCurve(options: ThresholdCurveOptions): ThresholdCurveResult {
  return evaluate(THRESHOLD_CURVE, options, arguments[1]);
}

const THRESHOLD_CURVE: Metric<ThresholdCurveResult> = defineMetric(thresholdCurve, {
  name: "thresholdCurve",
  options: [...COMMON_OPTIONS, "pos_label", "zero_division"],
  defaults: { zero_division: 0 },
  scan(table, settings) {
    if (table.references.width > 1 || table.predictions.width > 1) {
      throw new TypeError("thresholdCurve takes one label and one score per row. Pass the columns of one class.");
    }
    return scanClasses(table, { ...settings, task: "binary", threshold: "auto" }, { scores: true });
  },
  score(counts, settings) {
    const tally = tallyCounts(counts, settings);
    perClass(RECALL, tally, settings); // Warns of a class with no row.
    // Rows in rough order keep the search for each one's score within the processor's cache.
    const rows = joinScored(counts.kept[0] ?? []);
    const { distinct, sums } = sumByScore(gather(rows, histogram(rows), () => true).gathered);
    const size = distinct.length + +(distinct.at(-1)! < Number.MAX_VALUE);
    const column = (value: (index: number) => number): number[] => {
      const values = new Array<number>(size);
      for (let index = 0; index < size; index++) values[index] = value(index);
      return values;
    };
    // Each side is summed from its own end, so that neither is a difference of large numbers.
    const below = (side: number, total = 0): number[] => column((i) => total += sums[2 * (i - 1) + side] ?? 0);
    const above = (side: number, total = 0): number[] =>
      column((i) => total += sums[2 * (size - 1 - i) + side] ?? 0).reverse();
    const [tp, fp, fn, tn] = [above(1), above(0), below(1), below(0)];
    const [sensitivity, specificity, precision] = [RECALL, SPECIFICITY, PRECISION].map((rate) =>
      column((i) => rateOr(rate, { tp: tp[i]!, fp: fp[i]!, fn: fn[i]!, tn: tn[i]! }, settings))
    ) as [number[], number[], number[]];
    return {
      thresholds: column((i) => thresholdBetween(distinct[i - 1] ?? -Infinity, distinct[i] ?? Infinity)),
      tp,
      fp,
      fn,
      tn,
      sensitivity,
      specificity,
      precision,
      youden_j: column((i) => sensitivity[i]! + specificity[i]! - 1),
      optimal_threshold: NaN,
      ...notes(tally),
    };
  },
});
