/** Completes each kind of counts to all four outcomes of every class, choosing any threshold that was left open. */
import {
  type ClassCounts,
  type ClassName,
  type LabelCounts,
  type Outcomes,
  outcomesAt,
  type RankCounts,
  type Scored,
  support,
  totalOf,
} from "../count/counts.ts";
import { cutBelowAll, joinScored } from "../count/scored.ts";
import { bestCut } from "../count/threshold.ts";
import { show } from "../messages/show.ts";
import type { Settings } from "../options/settings.ts";
import { compareValues } from "../table/labels.ts";
import { findPositive } from "../task/classes.ts";
import { checkRanks } from "../task/single_label.ts";
import type { Tuned } from "./results.ts";

/** Outcomes as rates read them. */
export interface RateOutcomes extends Outcomes {
  /** In a binary task, the negative rows that were given neither class. They are misses, but no false positives. */
  unplaced?: number;
}

export interface ClassOutcomes extends RateOutcomes {
  label: ClassName;
  /** It is in `ignore_index`, so it keeps its place but has no rates. */
  ignored?: boolean;
}

export interface AllOutcomes {
  classes: ClassOutcomes[];
  /** The weight of all rows. */
  weight: number;
  tuned: Partial<Tuned>;
  warnings: string[];
}

export function labelsOf(classes: readonly ClassOutcomes[]): ClassName[] {
  return classes.map(({ label }) => label);
}

export function outcomesOf(
  counts: ClassCounts | RankCounts | LabelCounts,
  settings: Settings,
): AllOutcomes {
  if (counts.kind === "multilabel") return labelOutcomes(counts);
  const { classes, tuned, warnings } = counts.kind === "ranks"
    ? { classes: rankOutcomes(counts, settings), tuned: {}, warnings: [] }
    : classOutcomes(counts, settings);
  if (!counts.declared) classes.sort((a, b) => compareValues(a.label, b.label));
  for (const outcomes of classes) outcomes.ignored = settings.ignore_index?.includes(outcomes.label);
  const weight = fillTrueNegatives(classes);
  const isBinary = counts.kind === "binary" || settings.average === "binary";
  if (isBinary && settings.ignore_index && settings.min_score === undefined) markUnplaced(classes);
  return { classes, weight, tuned, warnings };
}

function listOutcomes(classes: ClassName[], sums: Parameters<typeof outcomesAt>[0]): ClassOutcomes[] {
  return classes.map((label, position) => {
    const { tp, fp, fn, tn } = outcomesAt(sums, position);
    return { label, tp, fp, fn, tn };
  });
}

/** A tag that no row has or is given is no label. */
function labelOutcomes(counts: LabelCounts): AllOutcomes {
  const classes = listOutcomes(counts.classes, counts)
    .filter(({ tp, fp, fn }) => counts.declared || tp + fp + fn > 0);
  return { classes, weight: totalOf(outcomesAt(counts, 0)), tuned: {}, warnings: [] };
}

/** At the first k that is asked for. */
function rankOutcomes(counts: RankCounts, settings: Settings): ClassOutcomes[] {
  if (!counts.declared) checkRanks(settings, counts.classes.length);
  const [hits = {}] = counts.atK.values();
  const classes = listOutcomes(counts.classes, hits);
  // Shared credit is summed in fractions, whose rounding must not show in a number of rows.
  if (!counts.fractional) { for (const each of classes) each.fn = Math.max(0, Math.round(support(each)) - each.tp); }
  return classes;
}

function classOutcomes(counts: ClassCounts, settings: Settings): Omit<AllOutcomes, "weight"> {
  const classes = listOutcomes(counts.classes, counts);
  const [only] = classes;
  if (counts.kind !== "multiclass" && only && classes.length === 1) {
    classes.push({ label: otherThan(only.label), tp: 0, fp: 0, fn: 0, tn: 0 });
  }
  if (counts.kind !== "scores") return { classes, tuned: {}, warnings: [] };

  const position = findPositive(labelsOf(classes), counts.indexed, settings);
  const rows = counts.kept && joinScored(counts.kept[0] ?? []);
  const best = rows && settings.threshold === "auto" ? bestCut(rows) : undefined;
  // Scores that are only ranked need no cut but for the size of each class.
  const cut = best ?? (rows && cutBelowAll(rows));
  const negative = outcomesAt(counts, 1 - position);
  const { tp, fp, fn, tn } = cut ?? { ...outcomesAt(counts, position), tn: negative.tp, fp: negative.fn };
  const pair = classes.map(({ label }, index) =>
    index === position ? { label, tp, fp, fn, tn } : { label, tp: tn, fp: fn, fn: fp, tn: tp }
  );
  const isNoBetterThanChance = best !== undefined && tp / (tp + fn) <= fp / (fp + tn);
  const positive = show(classes[position]?.label);
  const warning =
    `No threshold beats chance. Do low scores mean ${positive}? Then name the other class in \`pos_label\`.`;
  return {
    classes: pair,
    tuned: best ? { optimal_threshold: best.threshold } : {},
    warnings: isNoBetterThanChance ? [warning] : [],
  };
}

/** A name for the second class of a binary task, where no row shows it. */
function otherThan(label: ClassName): ClassName {
  if (typeof label === "string") return `not ${label}`;
  return label === 0 ? 1 : 0;
}

/** Adds up the other classes' support, where subtracting from the total would lose a tiny one. Returns the total. */
function fillTrueNegatives(classes: ClassOutcomes[]): number {
  let before = 0;
  for (const outcomes of classes) {
    outcomes.tn = before;
    before += support(outcomes);
  }
  let after = 0;
  for (const outcomes of classes.toReversed()) {
    outcomes.tn = Math.max(0, outcomes.tn + after - outcomes.fp);
    after += support(outcomes);
  }
  return before;
}

/** With two classes, a true negative is a hit of the other class, which a prediction of `ignore_index` is not. */
function markUnplaced(classes: ClassOutcomes[]): void {
  const [a, b, third] = classes.filter(({ ignored }) => !ignored);
  if (!a || !b || third) return;
  for (const [own, other] of [[a, b], [b, a]] as const) {
    own.tn = other.tp;
    own.unplaced = Math.max(0, other.fn - own.fp);
  }
}

/** Each label's outcomes at its own best threshold. `kept` has the scores of the same labels, in the same order. */
export function tuneLabels(
  labels: ClassOutcomes[],
  kept: Scored[][],
): { selected: ClassOutcomes[]; tuned: Partial<Tuned> } {
  const cuts = labels.map(({ label }, index) => ({ label, ...bestCut(joinScored(kept[index] ?? [])) }));
  return { selected: cuts, tuned: { per_label_thresholds: cuts.map(({ threshold }) => threshold) } };
}
