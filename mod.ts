/**
 * Balanced accuracy and its relatives, for judging classifiers on imbalanced data.
 *
 * Every metric takes one object, over arrays, tensors, records or Polars frames. Scoring needs no dependency and no
 * permission.
 *
 * ```ts
 * import { balancedAccuracy } from "@balanced/metrics";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(balancedAccuracy({ references: [0, 1, 1, 0], predictions: [0, 1, 0, 0] }), { balanced_accuracy: 0.75 });
 * ```
 *
 * @module
 */
export {
  balancedAccuracy,
  type BalancedAccuracyOptions,
  type BalancedAccuracyResult,
} from "./metrics/balanced_accuracy.ts";
export {
  balancedAccuracyMultilabel,
  type BalancedAccuracyMultilabelOptions,
  type BalancedAccuracyMultilabelResult,
} from "./metrics/balanced_accuracy_multilabel.ts";
export {
  balancedTopkAccuracy,
  type BalancedTopkAccuracyOptions,
  type BalancedTopkAccuracyResult,
} from "./metrics/balanced_topk_accuracy.ts";
export type { ClassName } from "./metrics/count/counts.ts";
export type { Data, Input, Label, Matrix, Tensor, Vector } from "./metrics/input/types.ts";
export type { Reason } from "./metrics/score/results.ts";
