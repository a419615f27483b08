/** The two ranking scores of one class against the rest. Each is NaN unless both have rows. */
import { type Sorted, Sweep, weightOf } from "./sweep.ts";

/** The chance that a positive row outscores a negative one, a tie counting half. */
export function rocArea(sorted: Sorted): number {
  const positives = weightOf(sorted.positives);
  const sweep = new Sweep(sorted);
  // As a share of the positives, so that no product of weights overflows.
  const perPositive = 1 / positives;
  let area = 0;
  while (sweep.next()) area += sweep.negative * ((sweep.tp - sweep.positive / 2) * perPositive);
  return Math.min(1, area / sweep.fp);
}

/** The mean over positive rows of the precision at each one's score. It does not interpolate. */
export function averagePrecision(sorted: Sorted): number {
  const sweep = new Sweep(sorted);
  let total = 0;
  while (sweep.next()) if (sweep.positive > 0) total += sweep.positive * (sweep.tp / (sweep.tp + sweep.fp));
  return sweep.fp > 0 ? total / sweep.tp : NaN;
}
