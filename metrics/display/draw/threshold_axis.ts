/** The range of thresholds that a chart covers, and whether its axis is logarithmic. */
import type { ThresholdCurveResult } from "../../threshold_curve.ts";
import { numberAt } from "../lists.ts";
import { type Score, tidy } from "../steps.ts";

export type Scale = "linear" | "log";

export interface ThresholdAxis {
  scale: Scale;
  low: number;
  high: number;
}

/** Scores crowd near 0 when half of the rows lie below this share of the highest score. */
const CROWDED_SHARE = 0.1;

/** A log axis reaches no lower than this share of the highest score, unless the marked threshold is lower. */
const LOG_REACH = 1e-9;

/** The room past the lowest and the highest score, as a share of the axis, so that the end steps can be seen. */
const MARGIN = 0.02;

export function thresholdAxis(
  curve: ThresholdCurveResult,
  scores: Score[],
  marked: number,
  wanted?: Scale,
): ThresholdAxis {
  const scoreAt = (index: number): number => tidy(scores.at(index) ?? { value: NaN, error: 0 });
  const lowest = Math.min(scoreAt(0), marked);
  const highest = Math.max(scoreAt(-1), marked);
  const allowsLog = lowest >= 0 && marked > 0;
  if (wanted === "log" && !allowsLog) {
    throw new RangeError('`scale: "log"` needs scores of 0 or more and a threshold above 0. Use "linear".');
  }
  const isCrowded = scoreAt(medianEntry(curve)) < CROWDED_SHARE * scoreAt(-1);
  const scale = wanted ?? (allowsLog && isCrowded ? "log" : "linear");

  if (scale === "linear") {
    const span = scores.length > 1 ? highest - lowest : Math.max(highest - lowest, Math.abs(highest) || 1);
    const margin = MARGIN * span;
    const low = lowest >= 0 ? Math.max(0, lowest - margin) : lowest - margin;
    return { scale, low, high: highest <= 1 ? Math.min(1, highest + margin) : highest + margin };
  }
  const lowestPositive = scores.find(({ value, error }) => value > error)?.value ?? marked;
  const low = Math.min(marked, Math.max(lowestPositive, LOG_REACH * highest));
  const factor = Math.max(1.1, (highest / low) ** MARGIN);
  return { scale, low: low / factor, high: highest <= 1 ? Math.min(1, highest * factor) : highest * factor };
}

/** The entry of the median row's score: the last at which half of the rows are still positive. */
function medianEntry({ thresholds, tp, fp }: ThresholdCurveResult): number {
  const positiveAt = (entry: number): number => numberAt(tp, entry) + numberAt(fp, entry);
  return thresholds.findLastIndex((_, entry) => positiveAt(entry) >= positiveAt(0) / 2);
}
