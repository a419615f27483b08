/**
 * The loops over single-label rows.
 *
 * Every loop in this folder takes one block of rows in one fixed array type, because V8 slows a loop that has seen
 * many types. A row that must not count has weight 0, so the loops need no branch for it.
 */
import { addCell } from "./counts.ts";

/** The slot of a prediction that names no class. Classes have slots from 0. */
export const NO_CLASS = -1;

/** Room for the slots of any allowed number of classes, when two of them share one key. */
const STRIDE = 2 ** 21;

/** Whether every value lies in 0..limit-1. Four at a time, which keeps up with memory. */
export function allBelow(values: Int32Array, limit: number): boolean {
  const top = limit - 1 | 0, size = values.length;
  let signs = 0, i = 0;
  for (; i + 3 < size; i += 4) {
    const a = values[i]!, b = values[i + 1]!, c = values[i + 2]!, d = values[i + 3]!;
    signs |= a | b | c | d | (top - a) | (top - b) | (top - c) | (top - d);
  }
  for (; i < size; i++) signs |= values[i]! | (top - values[i]!);
  return signs >= 0;
}

/** The same sums with room for `size` entries. */
export function grown(sums: Float64Array, size: number): Float64Array {
  if (size <= sums.length) return sums;
  const larger = new Float64Array(2 * size);
  larger.set(sums);
  return larger;
}

/** Three sums per slot, after three for `NO_CLASS`: true rows missed, true rows hit, and false alarms. */
export function countClasses(
  truth: Int32Array,
  predicted: Int32Array,
  weights: Float64Array,
  sums: Float64Array,
): void {
  for (let i = 0; i < truth.length; i++) {
    const t = truth[i]!, p = predicted[i]!, weight = weights[i]!;
    if (t === p) sums[3 * t + 4]! += weight;
    else {
      sums[3 * t + 3]! += weight;
      sums[3 * p + 5]! += weight;
    }
  }
}

/** Sums the weight of each pair of different classes; `splitPair` reads the keys. */
export function countConfusions(
  truth: Int32Array,
  predicted: Int32Array,
  weights: Float64Array,
  pairs: Map<number, number>,
): void {
  for (let i = 0; i < truth.length; i++) {
    const t = truth[i]!, p = predicted[i]!;
    if (t !== p && p !== NO_CLASS && weights[i]! > 0) addCell(pairs, t * STRIDE + p, weights[i]!);
  }
}

/** The true and the predicted slot of a key from `countConfusions`. */
export function splitPair(key: number): [number, number] {
  return [Math.floor(key / STRIDE), key % STRIDE];
}

/** Each row's best column, the first on a tie, or `NO_CLASS` when its score is not above `floor`. */
export function argmax(scores: Float64Array, width: number, floor: number, out: Int32Array): void {
  for (let row = 0, at = 0; row < out.length; row++) {
    let best = floor, column = NO_CLASS;
    for (let j = 0; j < width; j++, at++) {
      if (scores[at]! > best) {
        best = scores[at]!;
        column = j;
      }
    }
    out[row] = column;
  }
}

/** The true slot for a score on its own side of the threshold, else `NO_CLASS`: the other class may be unseen yet. */
export function cutBinary(
  scores: Float64Array,
  threshold: number,
  truth: Int32Array,
  positive: number,
  out: Int32Array,
): void {
  for (let i = 0; i < out.length; i++) {
    out[i] = truth[i]! | -(+(scores[i]! >= threshold) ^ +(truth[i] === positive));
  }
}
