/** Average precision without each cluster in turn. It takes a pass over the rows for each. */
import type { Scored } from "./counts.ts";
import type { Levels } from "./placements.ts";
import type { Clusters } from "./rows.ts";

/**
 * What the score loses when each cluster is left out; NaN where no positive row is left. `rows` may hold the clusters'
 * rows several times over.
 */
export function lossByCluster({ positive, weights }: Scored, levels: Levels, { ids, count }: Clusters): Float64Array {
  const positives = levels.positives.slice();
  const negatives = levels.negatives.slice();
  const whole = precisionOfLevels(positives, negatives, 0);
  // What is left of a sum once its parts are taken away may be rounding alone.
  const least = 1e-12 * positives.reduce((total, weight) => total + weight, 0);
  return new Float64Array(count).map((_, cluster) => {
    positives.set(levels.positives);
    negatives.set(levels.negatives);
    for (let row = ids.indexOf(cluster); row >= 0; row = ids.indexOf(cluster, row + 1)) {
      for (let i = row; i < positive.length; i += ids.length) {
        const level = levels.levelOf[i]!;
        if (level >= 0) (positive[i] ? positives : negatives)[level]! -= weights?.[i] ?? 1;
      }
    }
    return whole - precisionOfLevels(positives, negatives, least);
  });
}

function precisionOfLevels(positives: Float64Array, negatives: Float64Array, least: number): number {
  let tp = 0;
  let fp = 0;
  let total = 0;
  for (let level = 0; level < positives.length; level++) {
    fp += negatives[level]!;
    const weight = positives[level]!;
    if (weight <= least) continue;
    tp += weight;
    total += weight * (tp / (tp + fp));
  }
  return total / tp;
}

/** Adds to the rows' effects, evenly within each cluster, what makes them sum to `scale` times the cluster's loss. */
export function matchLosses(
  effects: Float64Array,
  weights: Float64Array,
  ids: Int32Array,
  losses: Float64Array,
  scale: number,
): void {
  const missing = losses.map((loss) => scale * loss);
  const sizes = new Float64Array(losses.length);
  for (let row = 0; row < ids.length; row++) {
    missing[ids[row]!]! -= weights[row]! * effects[row]!;
    sizes[ids[row]!]! += weights[row]!;
  }
  for (let row = 0; row < ids.length; row++) effects[row]! += missing[ids[row]!]! / sizes[ids[row]!]! || 0;
}
