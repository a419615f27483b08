/** A histogram of scores in equal-width buckets, and the rows of chosen buckets. */
import type { Scored } from "./counts.ts";
import { allocateScored } from "./scored.ts";

const MOST_BUCKETS = 4096;

export interface Histogram {
  low: number;
  high: number;
  scale: number;
  /** Two entries per bucket, for its negative and its positive rows: how many, and their weight. */
  sizes: Int32Array;
  sums: Float64Array;
}

/** Scores are halved so that no difference overflows. */
function bucketOf(score: number, low: number, scale: number): number {
  return (score * 0.5 - low * 0.5) * scale | 0;
}

function range(scores: Float64Array): [number, number] {
  let low = Infinity, high = -Infinity;
  for (let i = 0; i < scores.length; i++) {
    const score = scores[i]!;
    if (score < low) low = score;
    if (score > high) high = score;
  }
  return [low, high];
}

/** A `scale` of 0 says that the scores are too close to divide, and are all in the first bucket. */
export function histogram(rows: Scored): Histogram {
  const [low, high] = range(rows.scores), count = Math.max(4, Math.min(MOST_BUCKETS, rows.scores.length >> 4));
  const fit = (count - 1) / (high * 0.5 - low * 0.5), scale = Number.isFinite(fit) ? fit : 0;
  const sizes = new Int32Array(2 * count), sums = new Float64Array(2 * count);
  countBuckets(rows.scores, rows.positive, low, scale, sizes);
  if (rows.weights) weighBuckets(rows as Required<Scored>, low, scale, sums);
  else sums.set(sizes);
  return { low, high, scale, sizes, sums };
}

function countBuckets(scores: Float64Array, positive: Uint8Array, low: number, scale: number, sizes: Int32Array): void {
  for (let i = 0; i < scores.length; i++) sizes[bucketOf(scores[i]!, low, scale) << 1 | positive[i]!]!++;
}

function weighBuckets(
  { scores, positive, weights }: Required<Scored>,
  low: number,
  scale: number,
  sums: Float64Array,
): void {
  for (let i = 0; i < scores.length; i++) sums[bucketOf(scores[i]!, low, scale) << 1 | positive[i]!]! += weights[i]!;
}

/** The rows of the wanted buckets, bucket by bucket, and where each of those starts. */
export function gather(
  rows: Scored,
  { low, scale, sizes }: Histogram,
  wanted: (bucket: number) => boolean,
): { gathered: Scored; starts: Int32Array } {
  let total = 0;
  const starts = new Int32Array(sizes.length / 2)
    .map((_, bucket) => wanted(bucket) ? total += sizes[2 * bucket]! + sizes[2 * bucket + 1]! : -1);
  const gathered = allocateScored(total, rows.weights !== undefined);
  scatter(rows, low, scale, starts, gathered);
  return { gathered, starts };
}

/** Fills each bucket from its end, which leaves `ends` holding the starts. */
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
