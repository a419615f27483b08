import { defineMetric, evaluate, type Metric } from "./metric.ts";
import { oneOf } from "./options/checks.ts";
import { RATE_OPTIONS } from "./options/settings.ts";
import type { RateOptions, Threshold } from "./options/types.ts";
import { scanIndicators } from "./scan/indicators.ts";
import { averageRates, perClassMean, SENSITIVITY, SPECIFICITY } from "./score/rates.ts";
import type { Flag, Notes, Tuned, When } from "./score/results.ts";
import { notes, support, tallyCounts } from "./score/tally.ts";

/** One threshold for every label, `"auto"` to tune each, or one for each scored label. */
export type LabelThresholds = Threshold | ArrayLike<number> | null | undefined;

/** Options for {@linkcode balancedAccuracyMultilabel}. The type parameters carry the options that shape the result. */
export interface BalancedAccuracyMultilabelOptions<
  PerLabel extends Flag = Flag,
  Cut extends LabelThresholds = LabelThresholds,
> extends RateOptions {
  /** The predictions are scores, not 0/1. */
  from_probas?: boolean | null;
  /** A score at or above its label's threshold is positive (default 0.5). */
  threshold?: Cut;
  /** `"macro"` (the default) weighs labels equally, `"weighted"` by their positive rows; `"micro"` pools the counts. */
  average?: "macro" | "weighted" | "micro";
  /** Also returns each label's score and support. */
  return_per_label?: PerLabel;
}

/** The result of {@linkcode balancedAccuracyMultilabel}. */
export type BalancedAccuracyMultilabelResult<PerLabel = Flag, Cut = Threshold> =
  & { balanced_accuracy: number }
  & When<Cut, "auto", Pick<Tuned, "per_label_thresholds">>
  & When<PerLabel, true, { per_label_ba: number[]; support_per_label: number[] }>
  & Notes;

/**
 * Balanced accuracy when a row can have several labels. Each label is a yes-or-no task that scores (sensitivity +
 * specificity) / 2, so never predicting a rare label scores 1/2. Takes one pass over the cells.
 *
 * @example Two labels are always right and the third is always wrong
 * ```ts
 * import { balancedAccuracyMultilabel } from "@balanced/metrics";
 * import { assertEquals } from "@std/assert";
 *
 * const result = balancedAccuracyMultilabel({
 *   references: [[1, 0, 1], [0, 1, 0]],
 *   predictions: [[0.9, 0.2, 0.1], [0.1, 0.8, 0.7]],
 *   from_probas: true,
 *   return_per_label: true,
 * });
 * assertEquals(result.per_label_ba.join(), "1,1,0");
 * ```
 */
export function balancedAccuracyMultilabel<PerLabel extends Flag = false, Cut extends LabelThresholds = number>(
  options: BalancedAccuracyMultilabelOptions<PerLabel, Cut>,
): BalancedAccuracyMultilabelResult<PerLabel, Cut> {
  return evaluate(MULTILABEL, options, arguments[1]) as BalancedAccuracyMultilabelResult<PerLabel, Cut>;
}

export const MULTILABEL: Metric<BalancedAccuracyMultilabelResult> = defineMetric(balancedAccuracyMultilabel, {
  name: "balancedAccuracyMultilabel",
  options: [...RATE_OPTIONS, "from_probas", "threshold", "average", "return_per_label"],
  defaults: { threshold: 0.5, zero_division: 0, average: "macro" },
  checks: { average: oneOf("macro", "weighted", "micro") },
  scan: scanIndicators,
  score(counts, settings) {
    const tally = tallyCounts(counts, settings), rates = [SENSITIVITY, SPECIFICITY];
    const score = averageRates(rates, settings.average, tally, settings);
    const details = settings.return_per_label &&
      { per_label_ba: perClassMean(rates, tally, settings), support_per_label: tally.selected.map(support) };
    return { balanced_accuracy: score, ...details, ...notes(tally, settings.return_per_label) };
  },
});
