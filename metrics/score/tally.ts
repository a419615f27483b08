/** From finished counts to the four outcomes of each class that a call scores. */
import { sum } from "../count/arithmetic.ts";
import type { ClassName, Counts } from "../count/counts.ts";
import { type Cut, joinScored } from "../count/scored.ts";
import { bestCut } from "../count/threshold.ts";
import { plural, showList } from "../messages/show.ts";
import type { Settings } from "../options/settings.ts";
import { arePositions, compareValues } from "../table/labels.ts";
import { findPositive } from "../task/classes.ts";
import { selectClasses } from "../task/selection.ts";
import type { Notes, Reason, Tuned } from "./results.ts";

export type Outcomes = Omit<Cut, "threshold">;

export interface ClassOutcomes extends Outcomes {
  label: ClassName;
}

export interface Tally {
  multilabel: boolean;
  /** Every class, before selection. */
  all: ClassOutcomes[];
  /** The classes to score, in order. */
  selected: ClassOutcomes[];
  tuned: Partial<Tuned>;
  /** Scoring adds to these. */
  warnings: string[];
  reason?: Reason;
}

export interface TallyRules {
  /** Undeclared classes are those in the references, not those on either side. */
  trueClassesOnly?: boolean;
  /** Read the hits at this k. */
  k?: number;
}

export const support = ({ tp, fn }: Outcomes): number => tp + fn;
export const labelsOf = (classes: readonly ClassOutcomes[]): ClassName[] => classes.map(({ label }) => label);

export function tallyCounts(counts: Counts, settings: Settings, { trueClassesOnly, k }: TallyRules = {}): Tally {
  const multilabel = counts.kind === "multilabel";
  const tally: Tally = { multilabel, all: [], selected: [], tuned: {}, warnings: [] };
  if (counts.dropped > 0) {
    tally.warnings.push(`Dropped ${plural(counts.dropped, multilabel ? "cell" : "row")} with a null (\`drop_nulls\`).`);
  }
  if (counts.counted === 0) {
    if (counts.ignored > 0) return { ...tally, reason: "empty_after_ignore_index" };
    throw new RangeError(
      "There are no rows to score: `references` is empty, every `sample_weight` is 0, or `drop_nulls` dropped them all.",
    );
  }

  const read = (name: string, index: number): number => counts.sums[k ? `${name}@${k}` : name]?.[index] ?? 0;
  let all = counts.classes.map((label, i) => (
    { label, tp: read("tp", i), fp: read("fp", i), fn: read("fn", i), tn: read("tn", i) }
  ));
  if (counts.kind === "binary" || counts.kind === "scores") completePair(all, counts, settings, tally);
  if (!counts.declared) all.sort((a, b) => compareValues(a.label, b.label));
  const total = multilabel ? 0 : fillTrueNegatives(all);
  if (!Number.isFinite(sum(all.map(({ tp, fp, fn, tn }) => tp + fp + fn + tn)))) {
    throw new RangeError("The sum of `sample_weight` is too large for a double. Scale the weights down.");
  }

  if (trueClassesOnly && counts.kind === "multiclass" && !counts.declared) {
    const strays = labelsOf(all.filter((outcomes) => support(outcomes) === 0));
    if (strays.length > 0) {
      tally.warnings.push(
        `Predicted but never true: ${showList(strays)}. Those rows count as misses; declare \`classes\` or ` +
          "`num_classes` to average over these classes too.",
      );
    }
    all = all.filter((outcomes) => support(outcomes) > 0);
  }

  const { chosen, unknown } = selectClasses({ ...counts, classes: labelsOf(all) }, settings);
  const selected = chosen.map(({ label, position }) => all[position] ?? { label, tp: 0, fp: 0, fn: 0, tn: total });
  if (unknown.length > 0) tally.warnings.push(`Left out of \`class_mask\`, not being classes: ${showList(unknown)}.`);
  if (multilabel && settings.from_probas && settings.threshold === "auto") {
    tally.tuned.per_label_thresholds = selected.map((outcomes, index) => {
      const { threshold, ...cut } = bestCut(joinScored(counts.kept[index]!));
      Object.assign(outcomes, cut);
      return threshold;
    });
  }
  if (selected.length === 0) tally.reason = "empty_class_mask_after_filtering";
  else if (multilabel && selected.every(({ tp, fp, fn, tn }) => tp + fp + fn + tn === 0)) {
    tally.reason = "empty_after_ignore_index";
  }
  return { ...tally, all, selected };
}

/** Gives a binary task its second class if no row showed it, and turns cut scores into outcomes. */
function completePair(pair: ClassOutcomes[], counts: Counts, settings: Settings, tally: Tally): void {
  if (pair.length === 1) {
    const seen = pair[0]!.label, label = seen === 0 ? 1 : typeof seen === "string" ? `not ${seen}` : 0;
    pair.push({ label, tp: 0, fp: 0, fn: 0, tn: 0 });
  }
  if (counts.kind !== "scores") return;
  const position = findPositive(labelsOf(pair), counts.indexed, settings);
  const positive = pair[position]!, negative = pair[1 - position]!;
  if (counts.kept.length > 0) {
    const { threshold, tp, fp, fn, tn } = bestCut(joinScored(counts.kept[0]!));
    Object.assign(positive, { tp, fn });
    Object.assign(negative, { tp: tn, fn: fp });
    tally.tuned.optimal_threshold = threshold;
  }
  positive.fp = negative.fn;
  negative.fp = positive.fn;
}

/** Adds up the other classes' support, where subtracting from the total would lose a tiny one. Returns the total. */
function fillTrueNegatives(classes: ClassOutcomes[]): number {
  let before = 0, after = 0;
  for (const outcomes of classes) {
    outcomes.tn = before;
    before += support(outcomes);
  }
  for (const outcomes of classes.toReversed()) {
    outcomes.tn = Math.max(0, outcomes.tn + after - outcomes.fp);
    after += support(outcomes);
  }
  return before;
}

/** The keys that close a result. `perClass` says that it holds a value for each selected class. */
export function notes({ selected, tuned, reason, warnings }: Tally, perClass?: boolean): Notes & Partial<Tuned> {
  const classes = labelsOf(selected);
  return {
    ...tuned,
    ...(perClass || tuned.per_label_thresholds) && !arePositions(classes) && { classes },
    ...reason && { reason },
    ...warnings.length > 0 && { warnings },
  };
}
