import type { Counts } from "./count/counts.ts";
import { type Bounds, boundsOf, methodName } from "./interval/bounds.ts";
import type { IntervalMethod } from "./interval/method.ts";
import { weightWarnings } from "./interval/strata.ts";
import { evaluate, findMetric, type IntervalRule, type Metric, metricsWithIntervals, readCall } from "./metric.ts";
import type { OptionName } from "./options/catalogue.ts";
import { refuseSurplus } from "./options/keys.ts";
import type { Settings } from "./options/settings.ts";
import type { ClusterOptions } from "./options/types.ts";
import type { Notes } from "./score/results.ts";
import { withoutEffect } from "./task/warnings.ts";

/** What {@linkcode confidenceInterval} and `compareModels` take beside the metric's options. */
export interface IntervalOptions extends ClusterOptions {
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
  /** How it was made, such as `"score"` or `"delong"`. With clusters the name ends in `"_clustered"`. */
  method: string;
}

/**
 * How far a metric could be from its value on unlimited rows of the same kind. It keeps its coverage where classes
 * are rare and the bootstrap does not. If several rows come from one patient, image or document, say so in `cluster`,
 * or the interval will be too narrow.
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
 * @example Forty beats from eight patients are worth less than forty patients
 * ```ts
 * import { confidenceInterval, f1Score } from "@balanced/metrics";
 * import { assert } from "@std/assert";
 *
 * const cluster = Array.from({ length: 40 }, (_, beat) => beat % 8);
 * const references = cluster.map((patient) => patient % 2);
 * const predictions = cluster.map((patient) => patient === 1 ? 0 : patient % 2);
 * const beats = confidenceInterval(f1Score, { references, predictions });
 * const patients = confidenceInterval(f1Score, { references, predictions, cluster });
 * assert(patients.estimate === beats.estimate && patients.lower < beats.lower - 0.2);
 * ```
 *
 * @param metric One of this library's metric functions that gives one number.
 * @param options The metric's options, with `cluster`, `level`, `seed` and `weights_are`.
 */
export function confidenceInterval<Call extends (options: never) => unknown>(
  metric: Call,
  options: Parameters<Call>[0] & IntervalOptions,
): ConfidenceIntervalResult {
  refuseSurplus("confidenceInterval", arguments[2]);
  const definition = findWithInterval("confidenceInterval", metric);
  checkHasInterval(definition, readCall(definition, options).settings);
  return evaluate(intervalMetric(definition), options, undefined);
}

/** A metric that has an interval, with the options of one and whatever more that needs counted. */
export interface WithInterval extends Metric {
  interval: IntervalRule<unknown>;
  methodFor(settings: Settings): IntervalMethod;
  estimateOf(result: unknown): number;
}

/** The options that only an interval gives a meaning to. */
export const INTERVAL_OPTIONS: OptionName[] = ["level", "seed", "weights_are"];

export function findWithInterval(caller: string, call: unknown): WithInterval {
  const { interval, ...metric } = findMetric(caller, call);
  if (!interval) {
    throw new TypeError(
      `${caller} needs a metric that gives one number, not ${metric.name}. Use one of ` +
        `${metricsWithIntervals().join(", ")}.`,
    );
  }
  const { method, estimate = Number } = interval;
  const methodFor = typeof method === "function" ? method : () => method;
  return {
    ...metric,
    keeps: "clustered rows",
    needsFor: (settings) => methodFor(settings).needs,
    interval,
    methodFor,
    estimateOf: estimate,
    options: [...metric.options, ...INTERVAL_OPTIONS],
  };
}

/** Why these options have no interval, if they have none. */
export function whyNoInterval({ interval }: WithInterval, settings: Settings): string | undefined {
  if (settings.average === null) {
    return 'An interval is for one score, and `average: null` gives one for each class. Pass `average: "macro"`, with ' +
      "one class in `class_mask` for that class alone.";
  }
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

/** The interval of a score that the metric has given for these counts. Its bounds are NaN if the score is. */
export function intervalOf(
  metric: WithInterval,
  counts: Counts,
  settings: Settings,
  result: unknown,
): Bounds & { estimate: number } {
  const estimate = metric.estimateOf(result);
  if (Number.isNaN(estimate)) return { estimate, lower: NaN, upper: NaN, warnings: [] };
  return { estimate, ...boundsOf(metric.methodFor(settings), { counts, settings, estimate }) };
}

/** A metric whose result is another's interval. Its counts merge like any others. */
export function intervalMetric(metric: WithInterval): Metric<ConfidenceIntervalResult> {
  return {
    ...metric,
    interval: undefined,
    score(counts, settings) {
      const { value, warnings, reason } = metric.score(counts, settings);
      const { warnings: doubts, ...bounds } = intervalOf(metric, counts, settings, value);
      return {
        value: { ...bounds, level: settings.level, method: methodName(metric.methodFor(settings), counts) },
        warnings: [...warnings, ...intervalWarnings(counts, settings), ...doubts],
        reason,
      };
    },
  };
}
