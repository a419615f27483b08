import { MULTILABEL } from "./balanced_accuracy_multilabel.ts";
import type { Counts } from "./count/counts.ts";
import type { Cells } from "./count/indicators.ts";
import { countPatterns } from "./count/pairs.ts";
import { refuseSurplus } from "./options/keys.ts";
import type { Settings } from "./options/settings.ts";
import type { Scan } from "./scan/scan.ts";
import { type Balanced, designOf, findBalanced, scoreOf, unsupported } from "./interval/design.ts";
import { scoreReach } from "./interval/score_method.ts";
import { weightWarnings } from "./interval/strata.ts";
import { countTable, type Metric, readCall } from "./metric.ts";
import { withTable } from "./table/table.ts";
import type { Notes } from "./score/results.ts";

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
  const definition = intervalMetric(findBalanced("confidenceInterval", metric));
  const { input, settings } = readCall(definition, options), refusal = unsupported(settings);
  if (refusal) throw new RangeError(refusal);
  return definition.score(withTable(input, (table) => countTable(definition, table, settings)), settings);
}

/** A balanced metric whose result is its interval. Its counts merge like any others. */
export function intervalMetric(metric: Metric<Balanced>): Metric<ConfidenceIntervalResult> {
  return {
    ...metric,
    scan(table, settings, needs) {
      const scan = metric.scan(table, settings, needs);
      return metric.name === MULTILABEL.name ? withPatterns(scan) : scan;
    },
    score: (counts, settings) => scoreInterval(metric.score(counts, settings), counts, settings),
  };
}

function* withPatterns(scan: Scan): Scan {
  const cells = new Map<string, number>();
  for (let step = scan.next();; step = scan.next()) {
    if (step.done) return { ...step.value, cells };
    countPatterns(step.value as Cells, undefined, step.value.classes.length, cells);
    yield step.value;
  }
}

function scoreInterval(result: Balanced, counts: Counts, settings: Settings): ConfidenceIntervalResult {
  const estimate = scoreOf(result), level = settings.level!;
  const method = counts.kind === "multilabel" ? "score_with_resampled_correlation" : "score";
  const warnings = [...result.warnings ?? [], ...weightWarnings(counts, settings)];
  let [lower, upper] = [NaN, NaN];
  if (!Number.isNaN(estimate)) {
    const { design, floor } = designOf(counts, settings), [below, above] = scoreReach(design, level);
    [lower, upper] = [Math.min(estimate, Math.max(floor, estimate - below)), Math.min(1, estimate + above)];
  }
  const { reason } = result;
  return { estimate, lower, upper, level, method, ...reason && { reason }, ...warnings.length > 0 && { warnings } };
}
