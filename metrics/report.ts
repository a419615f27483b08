/** The numbers of a classification report. */
import { mean } from "./count/arithmetic.ts";
import type { ClassName, Counts } from "./count/counts.ts";
import { criticalValue, wilson } from "./interval/normal.ts";
import { effectiveRows, hitSums, weighsImportance, weightWarnings } from "./interval/strata.ts";
import type { Settings } from "./options/settings.ts";
import { averageRates, fscore, perClass, pool, PRECISION, RECALL, SPECIFICITY } from "./score/rates.ts";
import type { Notes, Tuned } from "./score/results.ts";
import { notes, support, tallyCounts } from "./score/tally.ts";

/** The rates in one line of a report. */
export interface ReportRates {
  /** TP / (TP + FP). */
  precision: number;
  /** TP / (TP + FN). */
  recall: number;
  /** TN / (TN + FP). */
  specificity: number;
  /** The harmonic mean of precision and recall. */
  f1: number;
}

/** One class of a report. */
export interface ReportRow extends ReportRates {
  /** The class, or the label of a multilabel task. */
  class: ClassName;
  /** Its true rows, or their weight. */
  support: number;
  /** The lower Wilson bound of its recall. NaN with no true row, or a threshold tuned on these rows. */
  recall_lower: number;
  /** The upper Wilson bound of its recall. */
  recall_upper: number;
}

/** What a report says of all its classes together. */
export interface ReportSummary {
  /** The share of these classes' rows that were right. For multilabel, the share of cells. */
  accuracy: number;
  /** What `balancedAccuracy`, or `balancedAccuracyMultilabel`, gives. */
  balanced_accuracy: number;
  /** The total support. */
  support: number;
  /** The mean over classes. */
  macro: ReportRates;
  /** The mean weighted by support. */
  weighted: ReportRates;
  /** The rates of the pooled counts. */
  micro: ReportRates;
}

/** A report's numbers. */
export interface ReportData extends Omit<Notes, "classes">, Partial<Tuned> {
  /** Whether a row can have several labels. */
  multilabel: boolean;
  /** The confidence level of the recall intervals. */
  level: number;
  /** A record for each class. */
  rows: ReportRow[];
  /** Accuracy beside balanced accuracy, and the averages. */
  summary: ReportSummary;
}

const F1 = fscore(1);

export function scoreReport(counts: Counts, settings: Settings): ReportData {
  const tally = tallyCounts(counts, settings), { multilabel, selected } = tally, level = settings.level!;
  const [precision, recall, specificity, f1] = [PRECISION, RECALL, SPECIFICITY, F1]
    .map((rate) => perClass(rate, tally, settings)) as [number[], number[], number[], number[]];

  const tuned = Object.keys(tally.tuned).length > 0, z = criticalValue(level);
  const squares = weighsImportance(counts, settings) ? hitSums(counts.squared ?? counts) : undefined;
  if (!tuned) tally.warnings.push(...weightWarnings(counts, settings));
  const rows = selected.map((outcomes, i): ReportRow => {
    const size = tuned
      ? 0
      : effectiveRows({ up: outcomes.tp, down: 0, total: support(outcomes) }, squares?.(outcomes.label));
    const [recall_lower, recall_upper] = wilson(recall[i]!, size, z);
    const first = { class: outcomes.label, support: support(outcomes), precision: precision[i]!, recall: recall[i]! };
    return { ...first, recall_lower, recall_upper, specificity: specificity[i]!, f1: f1[i]! };
  });

  const averaged = (average: Settings["average"]): ReportRates => ({
    precision: averageRates([PRECISION], average, tally, settings),
    recall: averageRates([RECALL], average, tally, settings),
    specificity: averageRates([SPECIFICITY], average, tally, settings),
    f1: averageRates([F1], average, tally, settings),
  });
  // Balanced accuracy leaves out a class that is only predicted, or only named in `labels`; macro recall does not.
  const known = new Set(counts.declared || counts.kind !== "multiclass" ? tally.all : []);
  const balanced = multilabel
    ? recall.map((value, i) => (value + specificity[i]!) / 2)
    : recall.filter((_, i) => known.has(selected[i]!) || support(selected[i]!) > 0);
  const pooled = pool(selected), { tp, fp, fn, tn } = pooled;
  const summary = {
    accuracy: multilabel ? (tp + tn) / (tp + fp + fn + tn) : RECALL.of(pooled),
    balanced_accuracy: mean(balanced),
    support: support(pooled),
    macro: averaged("macro"),
    weighted: averaged("weighted"),
    micro: averaged("micro"),
  };
  const { classes: _, ...closing } = notes(tally);
  return { multilabel, level, rows, summary, ...closing };
}
