/** What scoring gives, and how that becomes a function's result. */
import { warnOnce } from "../messages/warn.ts";
import type { Settings } from "../options/settings.ts";
import { arePositions } from "../table/labels.ts";
import { labelsOf } from "./outcomes.ts";
import type { Notes, Reason, Tuned } from "./results.ts";
import type { Tally } from "./tally.ts";

/** A value, and what about it needs a second look. */
export interface Warned<T> {
  value: T;
  warnings: readonly string[];
}

export interface Scoring<T> extends Warned<T> {
  /** Why the score is NaN. */
  reason?: Reason;
}

/** What a result is made of, beside its value. */
export interface Parts {
  /** Whatever was worked out from the tally and may have warnings. */
  from: Warned<unknown>[];
  /** The scores that must have a reason if they are NaN. Values per class need none. */
  scores?: number[];
}

/** Joins a value with the warnings of the tally and of its parts, and with a reason if a score is NaN. */
export function conclude<T>(value: T, tally: Tally, { from, scores = [] }: Parts, settings: Settings): Scoring<T> {
  const warnings = [...new Set([tally, ...from].flatMap((part) => part.warnings))];
  const ifUndefined = settings.class_mask ? "empty_class_mask_after_filtering" : "no_defined_rate";
  const reason = tally.reason ?? (scores.some(Number.isNaN) ? ifUndefined : undefined);
  return { value, warnings, reason };
}

/** The tuned thresholds, and the classes where a result needs them. `hasPerClass`: it holds a value for each. */
export function headingOf({ selected, tuned }: Tally, hasPerClass?: boolean): Partial<Tuned> & Pick<Notes, "classes"> {
  const classes = labelsOf(selected);
  const needsClasses = (hasPerClass || tuned.per_label_thresholds !== undefined) && !arePositions(classes);
  return needsClasses ? { ...tuned, classes } : tuned;
}

/** The keys that close a result. */
export function notesOf({ reason, warnings }: Scoring<unknown>): Omit<Notes, "classes"> {
  return { ...reason && { reason }, ...warnings.length > 0 && { warnings: [...warnings] } };
}

/** Whether a result has no place for warnings. */
export function isBare(value: unknown): value is number | number[] {
  return typeof value === "number" || Array.isArray(value);
}

/** A result as the fields of a record. */
export function fieldsOf(result: unknown): object {
  return isBare(result) ? { score: result } : Object(result);
}

/** The result that the caller gets. Its warnings go to `on_warning`, which for a bare one is the console by default. */
export function deliver<T>(scoring: Scoring<T>, { on_warning }: Settings): T {
  const { value, warnings, reason } = scoring;
  if (!isBare(value)) {
    if (on_warning) warnings.forEach(on_warning);
    return Object.assign(Object(value), notesOf(scoring));
  }
  const listener = on_warning ?? warnOnce;
  for (const warning of warnings) listener(warning);
  if (reason) listener(`There is no score: ${reason}.`);
  return value;
}
