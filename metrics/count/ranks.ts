/** Top-k without a sort: the true class is in the top k when fewer than k scores come before its own. */
import { nextUp } from "./doubles.ts";

/** Which of several equal scores ranks highest: the lower column, the higher column, or each with equal chance. */
export type Ties = "first" | "last" | "shared";

/** How many of `scores[from..to)` reach `bar`. NaN if one of them is not finite, or their sum overflows. */
function countReaching(scores: Float64Array, from: number, to: number, bar: number): number {
  let count = 0, sum = 0;
  for (let i = from; i < to; i++) {
    count += +(scores[i]! >= bar);
    sum += scores[i]! * 0;
  }
  return count + sum;
}

/**
 * For each row with weight, the number of classes ranked before the true one, and the number that share its place,
 * itself included. Returns whether every score it read was finite.
 */
export function rankRows(
  scores: Float64Array,
  truth: Int32Array,
  weights: Float64Array,
  ties: Ties,
  before: Int32Array,
  sharing: Int32Array,
): boolean {
  const width = scores.length / truth.length;
  for (let row = 0; row < truth.length; row++) {
    sharing[row] = 1;
    if (weights[row] === 0) continue;
    const start = row * width, end = start + width, at = start + truth[row]!;
    const own = scores[at]!, higher = nextUp(own);
    const count = countReaching(scores, start, at, ties === "first" ? own : higher) +
      countReaching(scores, at + 1, end, ties === "last" ? own : higher);
    if (Number.isNaN(count) || !Number.isFinite(own)) return false;
    before[row] = count;
    if (ties === "shared") sharing[row] = countReaching(scores, start, end, own) - count;
  }
  return true;
}

/** The chance that each row's true class is in the top k. */
export function creditRanks(before: Int32Array, sharing: Int32Array, k: number, credit: Float64Array): void {
  for (let i = 0; i < credit.length; i++) credit[i] = Math.max(0, Math.min(1, (k - before[i]!) / sharing[i]!));
}

/** Two sums per class: the weight missed and the weight hit. */
export function countCredit(truth: Int32Array, credit: Float64Array, weights: Float64Array, sums: Float64Array): void {
  for (let i = 0; i < truth.length; i++) {
    sums[2 * truth[i]!]! += weights[i]! * (1 - credit[i]!);
    sums[2 * truth[i]! + 1]! += weights[i]! * credit[i]!;
  }
}
