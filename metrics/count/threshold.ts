/**
 * The threshold with the highest Youden's J, exactly, without sorting every score.
 *
 * The scores go into a histogram. The counts at a bucket's edges bound J inside it, so only the buckets that can
 * still win are looked at again, each with a histogram of its own, until one is small enough to sort.
 */
import type { Scored } from "./counts.ts";
import { allocateScored, type Cut, cutAt, sliceScored, sumByScore } from "./scored.ts";

const SORT_BELOW = 256;
const MOST_BUCKETS = 4096;

/** With weights that are not small whole numbers, two values of J this close are equal but for rounding. */
const ROUNDING = 1e-12;

/** J is compared as `tp * perHit - fp * perAlarm`: with whole weights that is TP·N - FP·P, which is exact. */
interface Search {
  perHit: number;
  perAlarm: number;
  slack: number;
  /** The highest gain that some cut is known to reach. */
  reachable: number;
  /** The best cut so far, going down from the top: its gain and its lowest positive score. */
  gain: number;
  lowest: number;
}

/** Equal-width buckets from `low`. Scores are halved so that no difference overflows. */
interface Buckets {
  count: number;
  low: number;
  scale: number;
}

/** The best cut; of equally good ones, the highest. Linear in the rows for all but contrived scores. */
export function bestCut(rows: Scored): Cut {
  if (rows.scores.length === 0) return { threshold: 0.5, tp: 0, fp: 0, fn: 0, tn: 0 };
  const [low, high, positives, negatives] = survey(rows);
  const exact = positives * negatives < 2 ** 53 && (rows.weights?.every(Number.isInteger) ?? true);
  const scales = exact || positives === 0 || negatives === 0
    ? { perHit: negatives, perAlarm: positives, slack: 0 }
    : { perHit: 1 / positives, perAlarm: 1 / negatives, slack: ROUNDING };
  // "Nothing is positive" has a gain of 0, and is a candidate unless no double lies above the highest score.
  const gain = high < Number.MAX_VALUE ? 0 : -Infinity;
  const search = { ...scales, reachable: 0, gain, lowest: gain === 0 ? Infinity : high };
  if (positives > 0 && negatives > 0) descend(rows, low, high, 0, search);
  return cutAt(rows, search.lowest);
}

/** The lowest and highest score, and the positive and negative weight. */
function survey({ scores, positive, weights }: Scored): [number, number, number, number] {
  let low = Infinity, high = -Infinity, positives = 0, negatives = 0;
  for (let i = 0; i < scores.length; i++) {
    const score = scores[i]!, weight = weights ? weights[i]! : 1;
    if (score < low) low = score;
    if (score > high) high = score;
    positives += weight * positive[i]!;
    negatives += weight * (1 - positive[i]!);
  }
  return [low, high, positives, negatives];
}

/** Offers every cut inside `rows` that could win, from the top. `gain` is that of the cut just above them. */
function descend(rows: Scored, low: number, high: number, gain: number, search: Search): void {
  const count = Math.min(MOST_BUCKETS, rows.scores.length >> 4);
  const buckets = { count, low: low / 2, scale: (count - 1) / (high / 2 - low / 2) };
  if (rows.scores.length < SORT_BELOW || !Number.isFinite(buckets.scale)) return sweep(rows, gain, search);

  const { sums, sizes } = histogram(rows, buckets);
  const above = new Float64Array(count);
  for (let bucket = count - 1; bucket >= 0; bucket--) {
    above[bucket] = gain;
    gain += sums[2 * bucket + 1]! * search.perHit - sums[2 * bucket]! * search.perAlarm;
    search.reachable = Math.max(search.reachable, gain);
  }
  // At best, all of a bucket's positives score above all of its negatives.
  const canWin = (bucket: number): boolean =>
    sums[2 * bucket + 1]! > 0 &&
    above[bucket]! + sums[2 * bucket + 1]! * search.perHit >= search.reachable - search.slack;
  for (let bucket = 0; bucket < count; bucket++) if (!canWin(bucket)) sizes[bucket] = 0;

  const { gathered, ends } = gather(rows, buckets, sizes);
  for (let bucket = count - 1; bucket >= 0; bucket--) {
    if (!canWin(bucket)) continue;
    const part = sliceScored(gathered, ends[bucket]! - sizes[bucket]!, ends[bucket]!);
    const [partLow, partHigh, positives, negatives] = survey(part);
    if (partLow < partHigh && negatives > 0) descend(part, partLow, partHigh, above[bucket]!, search);
    else offer(above[bucket]! + positives * search.perHit - negatives * search.perAlarm, partLow, search);
  }
}

/** Each bucket's negative and positive weight, and its number of rows. */
function histogram(
  { scores, positive, weights }: Scored,
  { count, low, scale }: Buckets,
): { sums: Float64Array; sizes: Int32Array } {
  const sums = new Float64Array(2 * count), sizes = new Int32Array(count);
  for (let i = 0; i < scores.length; i++) {
    const bucket = (scores[i]! * 0.5 - low) * scale | 0;
    sums[2 * bucket + positive[i]!]! += weights ? weights[i]! : 1;
    sizes[bucket]!++;
  }
  return { sums, sizes };
}

/** The rows of the buckets whose size is not 0, bucket by bucket, and where each bucket ends. */
function gather(
  { scores, positive, weights }: Scored,
  { low, scale }: Buckets,
  sizes: Int32Array,
): { gathered: Scored; ends: Int32Array } {
  let total = 0;
  const ends = sizes.map((size) => size === 0 ? -1 : (total += size) - size);
  const gathered = allocateScored(total, weights !== undefined);
  for (let i = 0; i < scores.length; i++) {
    const bucket = (scores[i]! * 0.5 - low) * scale | 0;
    if (ends[bucket]! < 0) continue;
    const at = ends[bucket]!++;
    gathered.scores[at] = scores[i]!;
    gathered.positive[at] = positive[i]!;
    if (weights) gathered.weights![at] = weights[i]!;
  }
  return { gathered, ends };
}

function sweep(rows: Scored, gain: number, search: Search): void {
  const { distinct, sums } = sumByScore(rows);
  for (let i = distinct.length - 1; i >= 0; i--) {
    gain += sums[2 * i + 1]! * search.perHit - sums[2 * i]! * search.perAlarm;
    offer(gain, distinct[i]!, search);
  }
}

function offer(gain: number, lowest: number, search: Search): void {
  if (gain <= search.gain + search.slack) return;
  search.gain = gain;
  search.lowest = lowest;
  search.reachable = Math.max(search.reachable, gain);
}
