/** The loops for rows of weight 1 that each point to an entry, whose clusters fit a table with a cell for each class. */
import {
  addCluster,
  CLUSTER_SQUARES,
  CLUSTERED,
  type ClusterInput,
  CLUSTERS,
  INDEPENDENT,
  ROW_SQUARES,
  SUMS,
  WEIGHT,
} from "./cluster_sums.ts";

/** A larger table of clusters by classes costs more than sorting the rows. */
export const MOST_DENSE_CELLS = 2 ** 22;

/** `entryOfPair` is laid out as the table of `tallyPairs`. */
export function findEntries(
  truth: Int32Array,
  predicted: Int32Array,
  entryOfPair: Uint16Array,
  out: Uint16Array,
): void {
  const size = out.length | 0;
  for (let i = 0; i < size; i++) out[i] = entryOfPair[(truth[i]! << 8 | predicted[i]!) & 0xffff]!;
}

/** What `sumByCluster` gives. Unless `byClass`, the classes' own `CLUSTERED` sums are left at 0. */
export function sumMembers(input: ClusterInput, entries: Uint16Array, byClass: boolean): Float64Array {
  const { clusters: { ids, count }, weights, squares, scales } = input;
  // The rows of an entry that is skipped go to one more class, and have no effect.
  const width = scales.length + 1;
  const strata = input.strata.map((stratum, entry) => weights[entry] === 0 ? scales.length : stratum);
  const effects = input.effects.map((effect, entry) => weights[entry] === 0 ? 0 : effect);
  const sizes = new Int32Array(count * width);
  const totals = new Float64Array(count);
  const parts = new Float64Array(byClass ? sizes.length : 0);
  addMembers(ids, entries, strata, effects, width, sizes, totals);
  for (let row = 0; byClass && row < ids.length; row++) {
    parts[ids[row]! * width + strata[entries[row]!]!]! += effects[entries[row]!]!;
  }

  const sums = new Float64Array(SUMS * width);
  const all = SUMS * scales.length;
  for (let entry = 0; entry < strata.length; entry++) {
    if (weights[entry] === 0) continue;
    sums[SUMS * strata[entry]! + WEIGHT]! += weights[entry]!;
    sums[SUMS * strata[entry]! + ROW_SQUARES]! += squares[entry]!;
    sums[SUMS * strata[entry]! + INDEPENDENT]! += squares[entry]! * effects[entry]! ** 2;
    sums[all + ROW_SQUARES]! += squares[entry]! * scales[strata[entry]!]! ** 2;
  }
  const classSquares = new Float64Array(scales.length);
  const classClusters = new Int32Array(scales.length);
  for (let cluster = 0; cluster < count; cluster++) {
    addCluster(sums, all, addSizes(sizes, cluster * width, scales, classSquares, classClusters), totals[cluster]!);
  }
  for (let stratum = 0; stratum < scales.length; stratum++) {
    sums[SUMS * stratum + CLUSTER_SQUARES] = classSquares[stratum]!;
    sums[SUMS * stratum + CLUSTERS] = classClusters[stratum]!;
    for (let cell = stratum; cell < parts.length; cell += width) sums[SUMS * stratum + CLUSTERED]! += parts[cell]! ** 2;
  }
  return sums;
}

/** Adds the classes of one cluster, which start at `from`, and gives its scaled size. */
function addSizes(
  sizes: Int32Array,
  from: number,
  scales: Float64Array,
  squares: Float64Array,
  clusters: Int32Array,
): number {
  let total = 0;
  for (let stratum = 0; stratum < scales.length; stratum++) {
    const size = sizes[from + stratum | 0]!;
    squares[stratum]! += size * size;
    clusters[stratum]! += -size >>> 31;
    total += size * scales[stratum]!;
  }
  return total;
}

function addMembers(
  ids: Int32Array,
  entries: Uint16Array,
  strata: Int32Array,
  effects: Float64Array,
  width: number,
  sizes: Int32Array,
  totals: Float64Array,
): void {
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row]!;
    const entry = entries[row]!;
    sizes[Math.imul(id, width) + strata[entry]! | 0]!++;
    totals[id]! += effects[entry]!;
  }
}
