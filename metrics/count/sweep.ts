/** The one walk through sorted scores that curves, ranking metrics and thresholds all take. */
import { sum } from "./arithmetic.ts";
import type { Outcomes, Scored } from "./counts.ts";
import { thresholdBetween } from "./scored.ts";
import { type Column, sortScores } from "./sort.ts";

/** The scores of each class in rising order. Their payload is their weight, if they have one. */
export interface Sorted {
  negatives: Column;
  positives: Column;
}

/** The rows must all have weight, as those of `joinScored` do. */
export function sortByClass({ scores, positive, weights }: Scored): Sorted {
  const split = (values: Float64Array): [Float64Array, Float64Array] => partition(values, positive);
  const [negativeScores, positiveScores] = split(scores);
  const [negativeWeights, positiveWeights] = weights ? split(weights) : [];
  const negatives = { scores: negativeScores, payload: negativeWeights };
  const positives = { scores: positiveScores, payload: positiveWeights };
  sortScores(negatives);
  sortScores(positives);
  return { negatives, positives };
}

/** A copy with the negative rows first. Each value is written to both ends, so that no branch depends on its class. */
function partition(values: Float64Array, positive: Uint8Array): [Float64Array, Float64Array] {
  const out = new Float64Array(values.length);
  let low = 0;
  let high = values.length - 1;
  for (let i = 0; i < values.length; i++) {
    out[low] = out[high] = values[i]!;
    high -= positive[i]!;
    low += 1 - positive[i]!;
  }
  return [out.subarray(0, low), out.subarray(low)];
}

export function weightOf({ scores, payload }: Column): number {
  return payload ? sum(payload) : scores.length;
}

/** Steps through the distinct scores, from the highest down. */
export class Sweep {
  score = Infinity;
  /** The weight of each class at this score. */
  negative = 0;
  positive = 0;
  /** The weight of each class at or above it. */
  fp = 0;
  tp = 0;
  readonly #negatives: Column;
  readonly #positives: Column;
  /** How many of each class's scores are still to come. */
  #negativesLeft: number;
  #positivesLeft: number;

  constructor({ negatives, positives }: Sorted) {
    this.#negatives = negatives;
    this.#positives = positives;
    this.#negativesLeft = negatives.scores.length;
    this.#positivesLeft = positives.scores.length;
  }

  /** Moves to the next score, and says whether there was one. */
  next(): boolean {
    const negatives = this.#negatives;
    const positives = this.#positives;
    const highestNegative = this.#negativesLeft > 0 ? negatives.scores[this.#negativesLeft - 1]! : -Infinity;
    const highestPositive = this.#positivesLeft > 0 ? positives.scores[this.#positivesLeft - 1]! : -Infinity;
    // Adding 0 turns -0 into 0.
    const score = (highestNegative > highestPositive ? highestNegative : highestPositive) + 0;
    if (score === -Infinity) return false;

    let negative = 0;
    let left = this.#negativesLeft;
    for (; left > 0 && negatives.scores[left - 1] === score; left--) negative += negatives.payload?.[left - 1] ?? 1;
    this.#negativesLeft = left;
    let positive = 0;
    left = this.#positivesLeft;
    for (; left > 0 && positives.scores[left - 1] === score; left--) positive += positives.payload?.[left - 1] ?? 1;
    this.#positivesLeft = left;

    this.score = score;
    this.negative = negative;
    this.positive = positive;
    this.fp += negative;
    this.tp += positive;
    return true;
  }
}

/** Columns of equal length, in rising order of threshold. */
export type Cuts = Record<keyof Outcomes | "thresholds", number[]>;

/** The outcomes at every threshold that gives another result. */
export function everyCut(sorted: Sorted): Cuts {
  let distinct = 0;
  for (const sweep = new Sweep(sorted); sweep.next();) distinct++;
  const highest = Math.max(...[sorted.negatives, sorted.positives].map(({ scores }) => scores.at(-1) ?? -Infinity));
  const hasCutAboveAll = distinct > 0 && highest < Number.MAX_VALUE;
  // Copies of an array of doubles need no converting when a fraction is stored.
  const zeros = new Array<number>(distinct + Number(hasCutAboveAll)).fill(0.5).fill(0);
  const cuts = { thresholds: zeros, tp: zeros.slice(), fp: zeros.slice(), fn: zeros.slice(), tn: zeros.slice() };
  const { thresholds, tp, fp, fn, tn } = cuts;

  const sweep = new Sweep(sorted);
  let above = Infinity;
  for (let i = distinct - 1; sweep.next(); i--) {
    tp[i] = sweep.tp;
    fp[i] = sweep.fp;
    if (i + 1 < thresholds.length) {
      thresholds[i + 1] = thresholdBetween(sweep.score, above);
      fn[i + 1] = sweep.positive;
      tn[i + 1] = sweep.negative;
    }
    above = sweep.score;
  }
  if (distinct > 0) thresholds[0] = above;
  // Each outcome is summed from its own end, so that none is a difference of large numbers.
  for (let i = 1; i < thresholds.length; i++) {
    fn[i]! += fn[i - 1]!;
    tn[i]! += tn[i - 1]!;
  }
  return cuts;
}
