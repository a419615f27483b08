import type { Counts } from "./count/counts.ts";
import { scoreReach } from "./interval/score_method.ts";
import { weightWarnings } from "./interval/strata.ts";
import { evaluate, findMetric, type Metric, metricsWithIntervals, readCall } from "./metric.ts";
import { refuseSurplus } from "./options/keys.ts";
import type { Settings } from "./options/settings.ts";
import type { Notes } from "./score/results.ts";
import { withoutEffect } from "./task/warnings.ts";

/** What {@linkcode confidenceInterval} and `compareModels` take beside the metric's options. */
export interface IntervalOptions {
  /** How often intervals made this way should hold the truth (default 0.95). */
  level?: number | null;
  /** Seeds the resampling of multilabel rows (default 0). Other intervals use no random numbers. */
  seed?: number | null;
  /**
   * What `sample_weight` means. `"counts"`: a row stands for that many observed rows. `"importance"`: it is one
   * observed row, and only the ratios of weights matter. Whole weights are counts unless this says otherwise.
   */
  weights_are?: "counts" | "importance" | null;
}

/** The result of {@linkcode confidenceInterval}. */
export interface ConfidenceIntervalResult extends Omit<Notes, "classes"> {
  /** The metric's score. */
  estimate: number;
  /** The lower bound. */
  lower: number;
  /** The upper bound. */
  upper: number;
  /** The confidence level. */
  level: number;
  /** `"score"`, or for multilabel `"score_with_resampled_correlation"`. */
  method: string;
}

/**
 * How far a balanced metric could be from its value on unlimited rows of the same classes. It is a score interval
 * on the counts, which keeps its coverage where classes have a handful of rows and the bootstrap does not. For one
 * label per row it costs little more than the metric.
 *
 * @example Five of five is not certainty
 * ```ts
 * import { balancedAccuracy, confidenceInterval } from "@balanced/metrics";
 * import { assert } from "@std/assert";
 *
 * const rows = [0, 0, 0, 0, 0, 1, 1, 1, 1, 1];
 * const { estimate, lower, upper } = confidenceInterval(balancedAccuracy, { references: rows, predictions: rows });
 * assert(estimate === 1 && upper === 1 && lower < 0.75);
 * ```
 *
 * @param metric `balancedAccuracy`, `balancedAccuracyMultilabel` or `balancedTopkAccuracy`.
 * @param options The metric's options, with `level`, `seed` and `weights_are`.
 */
export function confidenceInterval<Call extends (options: never) => object>(
  metric: Call,
  options: Parameters<Call>[0] & IntervalOptions,
): ConfidenceIntervalResult {
  refuseSurplus("confidenceInterval", arguments[2]);
  const definition = findWithInterval("confidenceInterval", metric);
  checkHasInterval(definition, readCall(definition, options).settings);
  return evaluate(intervalMetric(definition), options, undefined);
}

/** A metric that has an interval, with the options of one and whatever more that needs counted. */
export type WithInterval = Metric & Required<Pick<Metric, "interval">>;

export function findWithInterval(caller: string, call: unknown): WithInterval {
  const { interval, ...metric } = findMetric(caller, call);
  if (!interval) throw new TypeError(`${caller} supports ${metricsWithIntervals().join(", ")}, not ${metric.name}.`);
  return {
    ...metric,
    ...interval.method.needs,
    interval,
    options: [...metric.options, "level", "seed", "weights_are"],
  };
}

/** Why these options have no interval, if they have none. */
export function whyNoInterval({ interval }: WithInterval, settings: Settings): string | undefined {
  if (settings.threshold !== "auto") return interval.refusal?.(settings);
  return '`threshold: "auto"` is tuned on the rows that it scores, so an interval would be too optimistic. Tune on ' +
    "one split, then pass that threshold with a held-out split.";
}

export function checkHasInterval(metric: WithInterval, settings: Settings): void {
  const refusal = whyNoInterval(metric, settings);
  if (refusal) throw new RangeError(refusal);
}

/** What an interval or a comparison has to say beyond its metric. */
export function intervalWarnings(counts: Counts, settings: Settings): string[] {
  const details = ["return_per_class", "return_per_label", "return_support"] as const;
  const unused = withoutEffect(
    settings,
    [...details],
    "this result has no value per class. See `classificationReport`.",
  );
  return [...weightWarnings(counts, settings), ...unused];
}

/** A metric whose result is another's interval. Its counts merge like any others. */
export function intervalMetric({ interval, ...metric }: WithInterval): Metric<ConfidenceIntervalResult> {
  const { method } = interval;
  return {
    ...metric,
    score(counts, settings) {
      const { value, warnings, reason } = metric.score(counts, settings);
      const estimate = interval.estimate(value);
      const { level } = settings;
      const result = { estimate, lower: NaN, upper: NaN, level, method: method.name };
      if (!Number.isNaN(estimate)) {
        const { design, floor } = method.design(counts, settings);
        const [below, above] = scoreReach(design, level);
        result.lower = Math.min(estimate, Math.max(floor, estimate - below));
        result.upper = Math.max(estimate, Math.min(1, estimate + above));
      }
      return { value: result, warnings: [...warnings, ...intervalWarnings(counts, settings)], reason };
    },
  };
}
