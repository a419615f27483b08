/**
 * The loops over single-label rows.
 *
 * Every loop in this folder takes one block of rows in one fixed array type, because V8 slows a loop that has seen
 * many types. A row that must not count has weight 0, so the loops need no branch for it.
 */

/** The slot of a prediction that names no class. Classes have slots from 0. */
export const NO_CLASS = -1;

/** 1 for equal slots, else 0. V8 may turn `===` into a branch, which a model's errors make unpredictable. */
export function same(a: number, b: number): number {
  return Math.clz32(a ^ b) >> 5;
}

/** Whether every value lies in 0..limit-1. Unsigned, a negative one is large. */
export function allBelow(values: Int32Array, limit: number): boolean {
  const size = values.length | 0;
  const bound = limit >>> 0;
  let i = 0;
  for (; i + 1 < size; i += 2) if (values[i]! >>> 0 >= bound || values[i + 1]! >>> 0 >= bound) return false;
  return i === size || values[i]! >>> 0 < bound;
}

/** The same sums with room for `size` entries. */
export function grown(sums: Float64Array, size: number): Float64Array {
  if (size <= sums.length) return sums;
  const larger = new Float64Array(2 * size);
  larger.set(sums);
  return larger;
}

/** Each row's best column, the first on a tie, or `NO_CLASS` when its score is not above `floor`. */
export function argmax(scores: Float64Array, width: number, floor: number, out: Int32Array): void {
  for (let row = 0, at = 0; row < out.length; row++) {
    let best = floor;
    let column = NO_CLASS;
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
    out[i] = truth[i]! | -(+(scores[i]! >= threshold) ^ same(truth[i]!, positive));
  }
}
