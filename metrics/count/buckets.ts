/** A histogram of scores in equal-width buckets, and the rows of chosen buckets. */
import type { Scored } from "./counts.ts";
import { rangeOf } from "./doubles.ts";
import { allocateScored } from "./scored.ts";

const MOST_BUCKETS = 4096;

export interface Histogram {
  /** The lowest and the highest score. */
  low: number;
  high: number;
  /** How many buckets a unit of half-scores spans. It is 0 if the scores are too close to divide. */
  scale: number;
  /** Two entries per bucket, for its negative and its positive rows: how many, and their weight. */
  sizes: Int32Array;
  sums: Float64Array;
}

/** Scores are halved so that no difference overflows. */
function bucketOf(score: number, low: number, scale: number): number {
  return (score * 0.5 - low * 0.5) * scale | 0;
}

export function histogram({ scores, positive, weights }: Scored): Histogram {
  const [low, high] = rangeOf(scores);
  const count = Math.max(4, Math.min(MOST_BUCKETS, scores.length >> 4));
  const fit = (count - 1) / (high * 0.5 - low * 0.5);
  const scale = Number.isFinite(fit) ? fit : 0;
  const sizes = new Int32Array(2 * count);
  const sums = new Float64Array(2 * count);
  countBuckets(scores, positive, low, scale, sizes);
  if (weights) weighBuckets(scores, positive, weights, low, scale, sums);
  else sums.set(sizes);
  return { low, high, scale, sizes, sums };
}

function countBuckets(scores: Float64Array, positive: Uint8Array, low: number, scale: number, sizes: Int32Array): void {
  for (let i = 0; i < scores.length; i++) sizes[bucketOf(scores[i]!, low, scale) << 1 | positive[i]!]!++;
}

function weighBuckets(
  scores: Float64Array,
  positive: Uint8Array,
  weights: Float64Array,
  low: number,
  scale: number,
  sums: Float64Array,
): void {
  for (let i = 0; i < scores.length; i++) sums[bucketOf(scores[i]!, low, scale) << 1 | positive[i]!]! += weights[i]!;
}

/** The number of rows in a bucket. */
export function sizeOf({ sizes }: Histogram, bucket: number): number {
  return sizes[2 * bucket]! + sizes[2 * bucket + 1]!;
}

/** The rows of some buckets, in the order in which those are listed. */
export function gather(rows: Scored, buckets: Histogram, wanted: number[]): Scored {
  const ends = new Int32Array(buckets.sizes.length / 2).fill(-1);
  let total = 0;
  for (const bucket of wanted) {
    total += sizeOf(buckets, bucket);
    ends[bucket] = total;
  }
  const gathered = allocateScored(total, rows.weights !== undefined);
  scatter(rows, buckets.low, buckets.scale, ends, gathered);
  return gathered;
}

/** Fills each bucket from its end. */
function scatter(
  { scores, positive, weights }: Scored,
  low: number,
  scale: number,
  ends: Int32Array,
  out: Scored,
): void {
  for (let i = 0; i < scores.length; i++) {
    const bucket = bucketOf(scores[i]!, low, scale);
    if (ends[bucket]! < 0) continue;
    const at = --ends[bucket]!;
    out.scores[at] = scores[i]!;
    out.positive[at] = positive[i]!;
    if (weights) out.weights![at] = weights[i]!;
  }
}
