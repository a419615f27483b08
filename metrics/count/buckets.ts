/** A histogram of scores in equal-width buckets, and the rows of chosen buckets. */
import type { Scored } from "./counts.ts";
import { rangeOf } from "./doubles.ts";
import { allocateScored } from "./scored.ts";

const MOST_BUCKETS = 4096;

export interface Histogram {
  /** The lowest and the highest score. */
  low: number;
  high: number;
  /** What the rows are bucketed by, the lowest of those, and how many buckets a unit of them spans. */
  keys: Float64Array;
  base: number;
  scale: number;
  /** Two entries per bucket, for its negative and its positive rows: how many, and their weight. */
  sizes: Int32Array;
  sums: Float64Array;
}

/** Keys are halved so that no difference overflows. */
function bucketOf(key: number, base: number, scale: number): number {
  return (key * 0.5 - base * 0.5) * scale | 0;
}

/** The 16th root of each score's height above `low`. Square roots round exactly, so they keep the order. */
function roots(scores: Float64Array, low: number): Float64Array {
  const keys = new Float64Array(scores.length);
  for (let i = 0; i < keys.length; i++) keys[i] = Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(scores[i]! / 2 - low / 2))));
  return keys;
}

/**
 * `skewed` spreads out scores that crowd towards the lowest. A `scale` of 0 says that the scores are too close to
 * divide, and are all in the first bucket.
 */
export function histogram(rows: Scored, skewed = false): Histogram {
  const { scores, positive, weights } = rows;
  const [low, high] = rangeOf(scores);
  const count = Math.max(4, Math.min(MOST_BUCKETS, scores.length >> 4));
  const keys = skewed ? roots(scores, low) : scores;
  const [base, top] = skewed ? rangeOf(keys) : [low, high];
  const fit = (count - 1) / (top * 0.5 - base * 0.5);
  const scale = Number.isFinite(fit) ? fit : 0;
  const sizes = new Int32Array(2 * count);
  const sums = new Float64Array(2 * count);
  countBuckets(keys, positive, base, scale, sizes);
  if (weights) weighBuckets(keys, positive, weights, base, scale, sums);
  else sums.set(sizes);
  return { low, high, keys, base, scale, sizes, sums };
}

function countBuckets(keys: Float64Array, positive: Uint8Array, base: number, scale: number, sizes: Int32Array): void {
  for (let i = 0; i < keys.length; i++) sizes[bucketOf(keys[i]!, base, scale) << 1 | positive[i]!]!++;
}

function weighBuckets(
  keys: Float64Array,
  positive: Uint8Array,
  weights: Float64Array,
  base: number,
  scale: number,
  sums: Float64Array,
): void {
  for (let i = 0; i < keys.length; i++) sums[bucketOf(keys[i]!, base, scale) << 1 | positive[i]!]! += weights[i]!;
}

/** The rows of the wanted buckets, bucket by bucket, and where each of those starts. */
export function gather(
  rows: Scored,
  { keys, base, scale, sizes }: Histogram,
  wanted: (bucket: number) => boolean,
): { gathered: Scored; starts: Int32Array } {
  let total = 0;
  const starts = new Int32Array(sizes.length / 2).fill(-1);
  for (let bucket = 0; bucket < starts.length; bucket++) {
    if (!wanted(bucket)) continue;
    total += sizes[2 * bucket]! + sizes[2 * bucket + 1]!;
    starts[bucket] = total;
  }
  const gathered = allocateScored(total, rows.weights !== undefined);
  scatter(rows, keys, base, scale, starts, gathered);
  return { gathered, starts };
}

/** Fills each bucket from its end, which leaves `ends` holding the starts. */
function scatter(
  { scores, positive, weights }: Scored,
  keys: Float64Array,
  base: number,
  scale: number,
  ends: Int32Array,
  out: Scored,
): void {
  for (let i = 0; i < keys.length; i++) {
    const bucket = bucketOf(keys[i]!, base, scale);
    if (ends[bucket]! < 0) continue;
    const at = --ends[bucket]!;
    out.scores[at] = scores[i]!;
    out.positive[at] = positive[i]!;
    if (weights) out.weights![at] = weights[i]!;
  }
}
