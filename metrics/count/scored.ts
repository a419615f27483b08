/** Keeping, joining and cutting rows whose threshold is still to be chosen. */
import type { Scored } from "./counts.ts";
import { nextUp } from "./doubles.ts";

/** The weight of each outcome at one threshold. */
export interface Cut {
  threshold: number;
  tp: number;
  fp: number;
  fn: number;
  tn: number;
}

/** Room for `size` rows. Pass `scores` to use an existing array in place of a copy. */
export function allocateScored(size: number, weighted: boolean, scores?: Float64Array): Scored {
  const rows = { scores: scores ?? new Float64Array(size), positive: new Uint8Array(size) };
  return weighted ? { ...rows, weights: new Float64Array(size) } : rows;
}

/** Copies every `stride`-th value, starting at `first`, to `out` from `at`. */
export function copyColumn(values: Float64Array, first: number, stride: number, out: Float64Array, at: number): void {
  for (let i = first; i < values.length; i += stride) out[at++] = values[i]!;
}

/** Like `copyColumn`, writing 1 where the slot is `positive` and 0 elsewhere. */
export function markPositive(
  truth: Int32Array,
  positive: number,
  first: number,
  stride: number,
  out: Uint8Array,
  at: number,
): void {
  for (let i = first; i < truth.length; i += stride) out[at++] = +(truth[i] === positive);
}

/** The batches as one, less the rows of weight 0. A single unweighted batch is returned as it is. */
export function joinScored(batches: Scored[]): Scored {
  const weighted = batches.some((batch) => batch.weights !== undefined);
  if (batches.length === 1 && !weighted) return batches[0]!;
  const all = allocateScored(batches.reduce((size, batch) => size + batch.scores.length, 0), weighted);
  let size = 0;
  for (const { scores, positive, weights } of batches) {
    for (let i = 0; i < scores.length; i++) {
      if (weights?.[i] === 0) continue;
      if (all.weights) all.weights[size] = weights ? weights[i]! : 1;
      all.scores[size] = scores[i]!;
      all.positive[size++] = positive[i]!;
    }
  }
  return sliceScored(all, 0, size);
}

/** A view of some rows. */
export function sliceScored({ scores, positive, weights }: Scored, from: number, to: number): Scored {
  const rows = { scores: scores.subarray(from, to), positive: positive.subarray(from, to) };
  return weights ? { ...rows, weights: weights.subarray(from, to) } : rows;
}

/**
 * The candidate threshold that separates two neighbouring scores: `high` and above are positive, `low` is not. An
 * infinite one stands for "no such score".
 */
export function thresholdBetween(low: number, high: number): number {
  if (low === -Infinity) return high;
  if (high === Infinity) return nextUp(low);
  const middle = Number.isFinite(low + high) ? (low + high) / 2 : low / 2 + high / 2;
  return middle > low ? middle : high;
}

/** The cut that makes `lowest` the lowest positive score. Sums in row order, as a fixed threshold does. */
export function cutAt({ scores, positive, weights }: Scored, lowest: number): Cut {
  const sums = new Float64Array(4);
  let below = -Infinity;
  for (let i = 0; i < scores.length; i++) {
    const score = scores[i]!, reached = +(score >= lowest);
    sums[2 * positive[i]! + reached]! += weights ? weights[i]! : 1;
    if (+(score > below) > reached) below = score;
  }
  return { threshold: thresholdBetween(below, lowest), tn: sums[0]!, fp: sums[1]!, fn: sums[2]!, tp: sums[3]! };
}

/** The distinct scores in rising order, and two sums for each: the weight of its negative and its positive rows. */
export function sumByScore({ scores, positive, weights }: Scored): { distinct: Float64Array; sums: Float64Array } {
  const sorted = scores.slice().sort();
  let size = 0;
  for (let i = 0; i < sorted.length; i++) {
    if (size === 0 || sorted[i] !== sorted[size - 1]) sorted[size++] = sorted[i]! + 0;
  }
  const sums = new Float64Array(2 * size);
  for (let i = 0; i < scores.length; i++) {
    let low = 0;
    for (let span = size; span > 1; span -= span >> 1) low += -(sorted[low + (span >> 1)]! <= scores[i]!) & span >> 1;
    sums[2 * low + positive[i]!]! += weights ? weights[i]! : 1;
  }
  return { distinct: sorted.subarray(0, size), sums };
}
