/** The numbers of a classification report. */
import { mean } from "./count/arithmetic.ts";
import { type ClassName, type Counts, support, totalOf } from "./count/counts.ts";
import type { Settings } from "./options/settings.ts";
import { balancedBounds, NO_BOUNDS, recallBounds } from "./report_intervals.ts";
import { type ClassOutcomes, labelsOf } from "./score/outcomes.ts";
import {
  averageRates,
  fscore,
  perClassMean,
  pool,
  PRECISION,
  type Rate,
  rateOr,
  RECALL,
  SPECIFICITY,
} from "./score/rates.ts";
import type { Notes, Tuned } from "./score/results.ts";
import { conclude, type Scoring, type Warned } from "./score/scoring.ts";
import { type Tally, tallyCounts } from "./score/tally.ts";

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
  /** Its lower bound, as `confidenceInterval` gives it. NaN with a threshold tuned on these rows. */
  balanced_accuracy_lower: number;
  /** Its upper bound. */
  balanced_accuracy_upper: number;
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
  /** The confidence level of the intervals. */
  level: number;
  /** A record for each class. */
  rows: ReportRow[];
  /** Accuracy beside balanced accuracy, and the averages. */
  summary: ReportSummary;
}

const F1 = fscore(1);

/** `withHeadline`: balanced accuracy gets its interval. For multilabel that needs the patterns of the rows. */
export function scoreReport(counts: Counts, settings: Settings, withHeadline: boolean): Scoring<ReportData> {
  const tally = tallyCounts(counts, settings);
  const { multilabel, selected, tuned } = tally;
  const isTuned = Object.keys(tuned).length > 0;
  const ofRecalls = isTuned ? { value: [], warnings: [] } : recallBounds(counts, tally, settings);

  const rows = selected.map((outcomes, index): ReportRow => {
    const { precision, recall, specificity, f1 } = eachRate((rate) => rateOr(rate, outcomes, settings));
    const { lower, upper } = ofRecalls.value[index] ?? NO_BOUNDS;
    return {
      class: outcomes.label,
      support: support(outcomes),
      precision,
      recall,
      recall_lower: lower,
      recall_upper: upper,
      specificity,
      f1,
    };
  });
  const balanced = { ...tally, selected: balancedClasses(counts, tally) };
  const score = mean(perClassMean(multilabel ? [RECALL, SPECIFICITY] : [RECALL], balanced, settings).value);
  const bounds = withHeadline && !isTuned ? balancedBounds(counts, balanced.selected, score, settings) : NO_BOUNDS;
  const averaged = (average: Settings["average"]): Record<keyof ReportRates, Warned<number>> =>
    eachRate((rate) => averageRates([rate], average, tally, settings));
  const averages = { macro: averaged("macro"), weighted: averaged("weighted"), micro: averaged("micro") };
  const pooled = pool(selected);
  const summary = {
    accuracy: multilabel ? (pooled.tp + pooled.tn) / totalOf(pooled) : RECALL.of(pooled),
    balanced_accuracy: score,
    balanced_accuracy_lower: bounds.lower,
    balanced_accuracy_upper: bounds.upper,
    support: support(pooled),
    macro: valuesOf(averages.macro),
    weighted: valuesOf(averages.weighted),
    micro: valuesOf(averages.micro),
  };
  const from = [...Object.values(averages).flatMap((rates) => Object.values(rates)), ofRecalls, {
    value: score,
    warnings: bounds.warnings,
  }];
  const report = { multilabel, level: settings.level, rows, summary, ...tuned };
  return conclude(report, tally, { from, scores: [summary.balanced_accuracy] }, settings);
}

function eachRate<T>(value: (rate: Rate) => T): Record<keyof ReportRates, T> {
  return { precision: value(PRECISION), recall: value(RECALL), specificity: value(SPECIFICITY), f1: value(F1) };
}

function valuesOf({ precision, recall, specificity, f1 }: Record<keyof ReportRates, Warned<number>>): ReportRates {
  return { precision: precision.value, recall: recall.value, specificity: specificity.value, f1: f1.value };
}

/** Unlike macro recall, balanced accuracy leaves out a class that is only predicted, or only named in `labels`. */
function balancedClasses(counts: Counts, tally: Tally): ClassOutcomes[] {
  const isClosedSet = counts.declared || counts.kind === "binary" || counts.kind === "scores";
  const known = new Set(isClosedSet ? labelsOf(tally.all) : []);
  return tally.selected.filter((outcomes) => known.has(outcomes.label) || support(outcomes) > 0);
}
