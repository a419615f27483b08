/** The public types that results share. */
import type { ClassName } from "../count/counts.ts";

/** Why a score is NaN. */
export type Reason =
  | "empty_after_ignore_index"
  | "empty_class_mask_after_filtering"
  | "adjusted_undefined_for_one_class"
  | "no_defined_rate"
  | "no_threshold_meets_constraints";

/** The keys that any result has when they apply. */
export interface Notes {
  /** The class of each per-class entry, unless the classes are exactly 0..K-1. */
  classes?: ClassName[];
  /** Why the score cannot exist. */
  reason?: Reason;
  /** What needs a second look, and the option that changes it. */
  warnings?: string[];
}

/** The thresholds that `threshold: "auto"` chose. */
export interface Tuned {
  /** The threshold of a binary task. Absent if the predictions were labels, which no threshold cuts. */
  optimal_threshold: number;
  /** The threshold of each scored label of a multilabel task. Absent without `from_probas`. */
  per_label_thresholds: number[];
}

/** `Keys` when an option's type is `Match`, optional when it may be, and nothing when it is not. */
export type When<Option, Match, Keys> = [Option] extends [Match] ? Keys
  : Match extends Option ? Partial<Keys>
  : unknown;

/** The type of an option that is on or off. */
export type Flag = boolean | null | undefined;
