/**
 * The threshold with the highest Youden's J, exactly, without sorting every score.
 *
 * The scores go into a histogram. The counts at a bucket's edges bound J inside it, so only the buckets that can
 * still win are looked at again, each with a histogram of its own, until one is small enough to sort.
 */
import { sum } from "./arithmetic.ts";
import { everyNth } from "./doubles.ts";
import { gather, type Histogram, histogram } from "./buckets.ts";
import type { Scored } from "./counts.ts";
import { type Cut, cutAt, highestBelow, sliceScored, thresholdBetween } from "./scored.ts";
import { sortByClass, Sweep } from "./sweep.ts";

const SORT_BELOW = 64;

/** With weights that are not small whole numbers, two values of J this close are equal but for rounding. */
const ROUNDING = 1e-12;

interface Search {
  /** J, or a multiple of it, for the cut with these true and false positives. */
  gainOf(tp: number, fp: number): number;
  slack: number;
  /** The highest gain that some cut is known to reach. */
  reachable: number;
  /** The best cut so far, going down from the top, with its lowest positive score and, if it was met, the next score. */
  best: { gain: number; lowest: number; next?: number; tp: number; fp: number };
}

/**
 * The best cut; of equally good ones, the highest. With one class present, it is the cut that gets those rows right.
 * Linear in the rows for all but contrived scores.
 */
export function bestCut(rows: Scored): Cut {
  if (rows.scores.length === 0) return cutAt(rows, 0.5);
  const buckets = histogram(rows);
  const count = buckets.sums.length / 2;
  const negatives = sum(everyNth(buckets.sums, 0, 2, count));
  const positives = sum(everyNth(buckets.sums, 1, 2, count));
  if (negatives === 0) return cutAt(rows, buckets.low);

  const exact = positives * negatives < 2 ** 53 && (rows.weights?.every(Number.isInteger) ?? true);
  const gainOf: Search["gainOf"] = exact
    ? (tp, fp) => tp * negatives - fp * positives
    : (tp, fp) => tp / positives - fp / negatives;
  // "Nothing is positive" is a candidate unless no double lies above the highest score.
  const open = buckets.high < Number.MAX_VALUE;
  const best = { gain: open ? 0 : -Infinity, lowest: open ? Infinity : buckets.high, tp: 0, fp: 0 };
  const search: Search = { gainOf, slack: exact ? 0 : ROUNDING, reachable: 0, best };
  if (positives > 0) descend(rows, buckets, 0, 0, search);

  const { lowest, next, tp, fp } = search.best;
  const threshold = thresholdBetween(next ?? highestBelow(rows.scores, lowest), lowest);
  return exact && open ? { threshold, tp, fp, fn: positives - tp, tn: negatives - fp } : cutAt(rows, threshold);
}

/** Offers every cut inside `rows` that could win, from the top. `tp` and `fp` are those above them all. */
function descend(rows: Scored, buckets: Histogram, tp: number, fp: number, search: Search): void {
  const { sums, sizes, low, high, scale } = buckets;
  const count = sizes.length / 2;
  if (low === high) return offer(tp + sums[1]!, fp + sums[0]!, low, search);
  if (scale === 0 || rows.scores.length < SORT_BELOW) return offerAll(rows, tp, fp, search);

  const above = new Float64Array(2 * count);
  for (let bucket = count - 1; bucket >= 0; bucket--) {
    above[2 * bucket] = fp;
    above[2 * bucket + 1] = tp;
    fp += sums[2 * bucket]!;
    tp += sums[2 * bucket + 1]!;
    search.reachable = Math.max(search.reachable, search.gainOf(tp, fp));
  }
  // At best, all of a bucket's positives score above all of its negatives.
  const canWin = (bucket: number): boolean => {
    const hasPositives = sizes[2 * bucket + 1]! > 0;
    const atBest = search.gainOf(above[2 * bucket + 1]! + sums[2 * bucket + 1]!, above[2 * bucket]!);
    return hasPositives && atBest >= search.reachable - search.slack;
  };

  const { gathered, starts } = gather(rows, buckets, canWin);
  for (let bucket = count - 1; bucket >= 0; bucket--) {
    if (!canWin(bucket)) continue;
    const start = starts[bucket]!;
    const inside = sliceScored(gathered, start, start + sizes[2 * bucket]! + sizes[2 * bucket + 1]!);
    // Saturated scores crowd into the first bucket at every scale.
    const skewed = bucket === 0 && inside.scores.length > rows.scores.length / 8;
    descend(inside, histogram(inside, skewed), above[2 * bucket + 1]!, above[2 * bucket]!, search);
  }
}

function offerAll(rows: Scored, tp: number, fp: number, search: Search): void {
  const sweep = new Sweep(sortByClass(rows));
  for (let above = NaN; sweep.next(); above = sweep.score) {
    if (search.best.lowest === above) search.best.next = sweep.score;
    offer(tp + sweep.tp, fp + sweep.fp, sweep.score, search);
  }
}

function offer(tp: number, fp: number, lowest: number, search: Search): void {
  const gain = search.gainOf(tp, fp);
  if (gain <= search.best.gain + search.slack) return;
  search.best = { gain, lowest, tp, fp };
  search.reachable = Math.max(search.reachable, gain);
}
