/** The loops that add up rows' effects by cluster and by class. */
import type { Clusters } from "./rows.ts";

export interface ClusterInput {
  clusters: Clusters;
  /** Each entry's class. */
  strata: Int32Array;
  weights: Float64Array;
  /** What each entry's squared effect is multiplied by in the variance of independent rows. */
  squares: Float64Array;
  effects: Float64Array;
  /** For each class, what a unit of its weight counts for in the size of a cluster. */
  scales: Float64Array;
}

/** The sums of each class are at `SUMS * class`, in this order. */
export const [WEIGHT, ROW_SQUARES, INDEPENDENT, CLUSTER_SQUARES, CLUSTERED, CLUSTERS, SUMS] = [0, 1, 2, 3, 4, 5, 6];

/** The sums of each class, then those of all rows together with their weights scaled. */
export function sumByCluster({ clusters, strata, weights, squares, effects, scales }: ClusterInput): Float64Array {
  const sums = new Float64Array(SUMS * (scales.length + 1));
  const all = SUMS * scales.length;
  const { order, ends } = orderByCluster(clusters);
  // For the cluster in hand: the weight and the effect of each class, and which classes it has.
  const own = new Float64Array(2 * scales.length);
  const met = new Int32Array(scales.length);
  let next = 0;
  for (let cluster = 0; cluster < clusters.count; cluster++) {
    let classes = 0;
    for (const end = ends[cluster]!; next < end; next++) {
      const i = order ? order[next]! : next;
      const weight = weights[i]!;
      if (weight === 0) continue;
      const stratum = strata[i]!;
      const effect = effects[i]!;
      if (own[2 * stratum] === 0) met[classes++] = stratum;
      own[2 * stratum]! += weight;
      own[2 * stratum + 1]! += weight * effect;
      sums[SUMS * stratum + ROW_SQUARES]! += squares[i]!;
      sums[SUMS * stratum + INDEPENDENT]! += squares[i]! * effect * effect;
    }
    let size = 0;
    let total = 0;
    for (let j = 0; j < classes; j++) {
      const stratum = met[j]!;
      const weight = own[2 * stratum]!;
      const effect = own[2 * stratum + 1]!;
      addCluster(sums, SUMS * stratum, weight, effect);
      size += weight * scales[stratum]!;
      total += effect;
      own[2 * stratum] = own[2 * stratum + 1] = 0;
    }
    addCluster(sums, all, size, total);
  }
  scales.forEach((scale, stratum) => sums[all + ROW_SQUARES]! += scale * scale * sums[SUMS * stratum + ROW_SQUARES]!);
  return sums;
}

export function addCluster(sums: Float64Array, at: number, weight: number, effect: number): void {
  sums[at + WEIGHT]! += weight;
  sums[at + CLUSTER_SQUARES]! += weight * weight;
  sums[at + CLUSTERED]! += effect * effect;
  sums[at + CLUSTERS]! += Math.sign(weight);
}

/** Where each cluster ends, and a counting sort of the entries unless they are in order already. */
function orderByCluster({ ids, count }: Clusters): { order?: Int32Array; ends: Int32Array } {
  const ends = new Int32Array(count + 1);
  let isSorted = true;
  for (let i = 0, last = 0; i < ids.length; last = ids[i++]!) {
    ends[ids[i]! + 1]!++;
    if (ids[i]! < last) isSorted = false;
  }
  for (let cluster = 1; cluster <= count; cluster++) ends[cluster]! += ends[cluster - 1]!;
  if (isSorted) return { ends: ends.subarray(1) };
  const order = new Int32Array(ids.length);
  for (let i = 0; i < ids.length; i++) order[ends[ids[i]!]!++] = i;
  return { order, ends };
}
