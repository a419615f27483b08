/** A histogram of scores in equal-width buckets, and the rows of chosen buckets. */
import type { Scored } from "./counts.ts";
import { allocateScored } from "./scored.ts";

const MOST_BUCKETS = 4096;

/** Where buckets lie. It counts in half-scores, so that no difference overflows. */
interface Axis {
  /** Where the first bucket starts. */
  origin: number;
  /** How many buckets a unit spans. It is 0 if the scores are too close to divide. */
  scale: number;
  /** The number of the last bucket. */
  last: number;
}

export interface Histogram extends Axis {
  /** Two entries per bucket, for its negative and its positive rows: how many, and their weight. */
  sizes: Int32Array;
  sums: Float64Array;
}

/** A score beyond the axis goes in the bucket at that end. */
function bucketOf(score: number, origin: number, scale: number, last: number): number {
  const place = (score * 0.5 - origin) * scale;
  return place < 0 ? 0 : place > last ? last : place | 0;
}

/** Buckets from `low` to `high`. */
export function histogram({ scores, positive, weights }: Scored, low: number, high: number): Histogram {
  const count = Math.max(4, Math.min(MOST_BUCKETS, scores.length >> 4));
  const fit = (count - 1) / (high * 0.5 - low * 0.5);
  const axis = { origin: low * 0.5, scale: Number.isFinite(fit) ? fit : 0, last: count - 1 };
  const sizes = new Int32Array(2 * count);
  const sums = new Float64Array(2 * count);
  countBuckets(scores, positive, axis, sizes);
  if (weights) weighBuckets(scores, positive, weights, axis, sums);
  else sums.set(sizes);
  return { ...axis, sizes, sums };
}

/** The score at a place on the axis, where bucket `n` starts at `n`. */
export function scoreAt({ origin, scale }: Axis, place: number): number {
  return 2 * (origin + place / scale);
}

function countBuckets(scores: Float64Array, positive: Uint8Array, axis: Axis, sizes: Int32Array): void {
  const { origin, scale, last } = axis;
  for (let i = 0; i < scores.length; i++) sizes[bucketOf(scores[i]!, origin, scale, last) << 1 | positive[i]!]!++;
}

function weighBuckets(
  scores: Float64Array,
  positive: Uint8Array,
  weights: Float64Array,
  { origin, scale, last }: Axis,
  sums: Float64Array,
): void {
  for (let i = 0; i < scores.length; i++) {
    sums[bucketOf(scores[i]!, origin, scale, last) << 1 | positive[i]!]! += weights[i]!;
  }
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
  scatter(rows, buckets, ends, gathered);
  return gathered;
}

/** Fills each bucket from its end. */
function scatter(
  { scores, positive, weights }: Scored,
  { origin, scale, last }: Axis,
  ends: Int32Array,
  out: Scored,
): void {
  for (let i = 0; i < scores.length; i++) {
    const bucket = bucketOf(scores[i]!, origin, scale, last);
    if (ends[bucket]! < 0) continue;
    const at = --ends[bucket]!;
    out.scores[at] = scores[i]!;
    out.positive[at] = positive[i]!;
    if (weights) out.weights![at] = weights[i]!;
  }
}
