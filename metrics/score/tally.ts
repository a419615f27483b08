/** From finished counts to the four outcomes of each class that a call scores. */
import { sum } from "../count/arithmetic.ts";
import { type ClassName, type Counts, support, totalOf } from "../count/counts.ts";
import { plural, showList } from "../messages/show.ts";
import type { Settings } from "../options/settings.ts";
import { selectClasses } from "../task/selection.ts";
import { type ClassOutcomes, labelsOf, outcomesOf, tuneLabels } from "./outcomes.ts";
import type { Reason, Tuned } from "./results.ts";

export interface Tally {
  readonly multilabel: boolean;
  /** Every class, before selection. */
  readonly all: readonly ClassOutcomes[];
  /** The classes to score, in order. */
  readonly selected: readonly ClassOutcomes[];
  readonly tuned: Partial<Tuned>;
  readonly warnings: readonly string[];
  readonly reason?: Reason;
}

export interface TallyRules {
  /** Undeclared classes are those in the references, not those on either side. */
  trueClassesOnly?: boolean;
}

export function tallyCounts(counts: Counts, settings: Settings, { trueClassesOnly }: TallyRules = {}): Tally {
  const multilabel = counts.kind === "multilabel";
  const unit = multilabel && counts.declared ? "cell" : "row";
  const warnings = counts.dropped > 0 ? [`Dropped ${plural(counts.dropped, unit)} with a null (\`drop_nulls\`).`] : [];
  if (counts.kind === "none" || counts.counted === 0) {
    if (counts.ignored === 0) throw noRows();
    return { multilabel, all: [], selected: [], tuned: {}, warnings, reason: "empty_after_ignore_index" };
  }

  const found = outcomesOf(counts, settings);
  warnings.push(...counts.warnings, ...found.warnings);
  if (!Number.isFinite(sum(found.classes.map(totalOf)))) {
    throw new RangeError("The sum of `sample_weight` is too large for a double. Scale the weights down.");
  }
  const isOpenSet = !counts.declared && counts.kind !== "binary" && counts.kind !== "scores";
  const isStray = (outcomes: ClassOutcomes): boolean => isOpenSet && !!trueClassesOnly && support(outcomes) === 0;
  const all = found.classes.filter((outcomes) => !isStray(outcomes));
  if (counts.kind !== "ranks") warnings.push(...strayWarning(labelsOf(found.classes.filter(isStray)), multilabel));

  const { chosen, unknown } = selectClasses({ ...counts, classes: labelsOf(all) }, settings);
  if (unknown.length > 0) warnings.push(`Left out of \`class_mask\`, not being classes: ${showList(unknown)}.`);
  const absent = (label: ClassName): ClassOutcomes => {
    const ignored = !multilabel && settings.ignore_index?.includes(label);
    return { label, tp: 0, fp: 0, fn: 0, tn: found.weight, ignored };
  };
  const picked = chosen.map(({ label, position }) => all[position] ?? absent(label));
  const { selected, tuned } = multilabel && settings.from_probas && settings.threshold === "auto"
    ? tuneLabels(picked, counts.kept ?? [])
    : { selected: picked, tuned: found.tuned };
  return { multilabel, all, selected, tuned, warnings, reason: whyEmpty(selected, multilabel, settings) };
}

function noRows(): RangeError {
  return new RangeError(
    "There are no rows to score: `references` is empty, every `sample_weight` is 0, or `drop_nulls` dropped them all.",
  );
}

function strayWarning(strays: ClassName[], multilabel: boolean): string[] {
  if (strays.length === 0) return [];
  const outcome = multilabel
    ? "These tags are not scored; declare `classes`"
    : "Those rows count as misses; declare `classes` or `num_classes`";
  return [`Predicted but never true: ${showList(strays)}. ${outcome} to average over these classes too.`];
}

function whyEmpty(selected: ClassOutcomes[], multilabel: boolean, { class_mask }: Settings): Reason | undefined {
  if (selected.length === 0) return class_mask ? "empty_class_mask_after_filtering" : "no_defined_rate";
  const isIgnored = (outcomes: ClassOutcomes): boolean => multilabel ? totalOf(outcomes) === 0 : !!outcomes.ignored;
  return selected.every(isIgnored) ? "empty_after_ignore_index" : undefined;
}
