import { RATE_OPTIONS, type Settings } from "./options/settings.ts";
import { scanClasses } from "./scan/classes.ts";
import type { Label, RateOptions, Threshold } from "./options/types.ts";
import { defineMetric, evaluate, type Metric } from "./metric.ts";
import { averageRates, perClass, type Rate, rateOr, RECALL, SPECIFICITY } from "./score/rates.ts";
import type { Flag, Notes, Tuned, When } from "./score/results.ts";
import { notes, support, type Tally, tallyCounts } from "./score/tally.ts";

/** Options for {@linkcode balancedAccuracy}. The type parameters carry the options that shape the result. */
export interface BalancedAccuracyOptions<
  PerClass extends Flag = Flag,
  Cut extends Threshold | null | undefined = Threshold | null | undefined,
> extends RateOptions {
  /** `"binary"` (the default) takes labels or one score per row; `"multiclass"` labels or a matrix of scores. */
  task?: "binary" | "multiclass" | null;
  /** The positive class of a binary task whose labels are not 0/1. Scores are its scores. */
  pos_label?: Label | null;
  /** A binary score at or above this is positive (default 0.5). `"auto"` maximises Youden's J on these rows. */
  threshold?: Cut;
  /** Rescales the score so that chance is 0 and perfect is 1. */
  adjusted?: boolean | null;
  /** `"one_vs_rest"` averages (sensitivity + specificity) / 2 in place of recall, as yardstick and caret do. */
  definition?: "mean_recall" | "one_vs_rest" | null;
  /** Also returns each class's recall and support. */
  return_per_class?: PerClass;
}

/** The result of {@linkcode balancedAccuracy}. */
export type BalancedAccuracyResult<PerClass = Flag, Cut = Threshold> =
  & { balanced_accuracy: number }
  & When<Cut, "auto", Pick<Tuned, "optimal_threshold">>
  & When<PerClass, true, { per_class_recall: number[]; support_per_class: number[] }>
  & Notes;

/**
 * The mean of the classes' recalls: the accuracy that a model would have if every class were equally common. Always
 * guessing the majority class scores 1/K, however rare the others are. Takes one pass over the rows.
 *
 * @example Three of four rows are right, but the rare class is always missed
 * ```ts
 * import { balancedAccuracy } from "@balanced/metrics";
 * import { assertEquals } from "@std/assert";
 *
 * const result = balancedAccuracy({ references: [0, 0, 0, 1], predictions: [0, 0, 0, 0], return_per_class: true });
 * assertEquals(result.balanced_accuracy, 0.5);
 * assertEquals(result.per_class_recall[1], 0);
 * ```
 *
 * @example Tune a threshold on one split and score on another
 * ```ts
 * import { balancedAccuracy } from "@balanced/metrics";
 * import { assertEquals } from "@std/assert";
 *
 * const tuned = balancedAccuracy({ references: [0, 0, 1], predictions: [0.1, 0.2, 0.4], threshold: "auto" });
 * const threshold: number = tuned.optimal_threshold;
 * assertEquals(balancedAccuracy({ references: [0, 1], predictions: [0.25, 0.35], threshold }).balanced_accuracy, 1);
 * ```
 */
export function balancedAccuracy<PerClass extends Flag = false, Cut extends Threshold | null | undefined = number>(
  options: BalancedAccuracyOptions<PerClass, Cut>,
): BalancedAccuracyResult<PerClass, Cut> {
  return evaluate(BALANCED_ACCURACY, options, arguments[1]) as BalancedAccuracyResult<PerClass, Cut>;
}

export const BALANCED_ACCURACY: Metric<BalancedAccuracyResult> = defineMetric(balancedAccuracy, {
  name: "balancedAccuracy",
  options: [...RATE_OPTIONS, "task", "pos_label", "threshold", "adjusted", "definition", "return_per_class"],
  defaults: { task: "binary", threshold: 0.5, zero_division: 0, definition: "mean_recall" },
  scan(table, { threshold, ...settings }, needs) {
    return scanClasses(table, threshold === 0.5 ? settings : { ...settings, threshold }, needs);
  },
  score(counts, settings) {
    const tally = tallyCounts(counts, settings, { trueClassesOnly: true });
    let score = averageRates(ratesOf(settings), "macro", tally, settings);
    if (Number.isNaN(score) && settings.class_mask) tally.reason ??= "empty_class_mask_after_filtering";
    if (settings.adjusted) {
      const chance = chanceLevel(tally, settings);
      if (chance === 1) tally.reason ??= "adjusted_undefined_for_one_class";
      score = tally.reason ? NaN : (score - chance) / (1 - chance);
    }
    const details = settings.return_per_class &&
      { per_class_recall: perClass(RECALL, tally, settings), support_per_class: tally.selected.map(support) };
    return { balanced_accuracy: score, ...details, ...notes(tally, settings.return_per_class) };
  },
});

function ratesOf({ definition }: Settings): Rate[] {
  return definition === "one_vs_rest" ? [RECALL, SPECIFICITY] : [RECALL];
}

/** What guessing scores. It counts the classes before `class_mask`, less those left out as NaN. */
export function chanceLevel({ all }: Tally, settings: Settings): number {
  const classes = all.filter((outcomes) => !Number.isNaN(rateOr(RECALL, outcomes, settings))).length;
  return classes > 1 && settings.definition === "one_vs_rest" ? 0.5 : 1 / classes;
}
