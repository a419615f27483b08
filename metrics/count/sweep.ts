/** The outcomes at every threshold that gives another result. */
import { gather, histogram } from "./buckets.ts";
import type { Outcomes, Scored } from "./counts.ts";
import { sumByScore, thresholdBetween } from "./scored.ts";

/** Columns of equal length, in rising order of threshold. */
export type Sweep = Record<keyof Outcomes | "thresholds", number[]>;

const NEGATIVE = 0;
const POSITIVE = 1;

export function sweepCuts(rows: Scored): Sweep {
  // Rows in rough order keep the search for each one's score within the processor's cache.
  const { distinct, sums } = sumByScore(gather(rows, histogram(rows), () => true).gathered);
  const hasCutAboveAll = (distinct.at(-1) ?? Infinity) < Number.MAX_VALUE;
  const size = distinct.length + Number(hasCutAboveAll);
  const thresholds = new Array<number>(size);
  for (let i = 0; i < size; i++) {
    thresholds[i] = thresholdBetween(distinct[i - 1] ?? -Infinity, distinct[i] ?? Infinity);
  }

  // Each outcome is summed from its own end, so that none is a difference of large numbers.
  const below = (side: number): number[] => {
    const totals = new Array<number>(size);
    let total = 0;
    for (let i = 0; i < size; i++) {
      totals[i] = total;
      total += sums[2 * i + side] ?? 0;
    }
    return totals;
  };
  const reaching = (side: number): number[] => {
    const totals = new Array<number>(size);
    let total = 0;
    for (let i = size - 1; i >= 0; i--) {
      total += sums[2 * i + side] ?? 0;
      totals[i] = total;
    }
    return totals;
  };
  return { thresholds, tp: reaching(POSITIVE), fp: reaching(NEGATIVE), fn: below(POSITIVE), tn: below(NEGATIVE) };
}
