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
  const { clusters: { ids, count }, strata, weights, squares, effects, scales } = input;
  const all = SUMS * scales.length;
  const sums = new Float64Array(all + SUMS);
  // For each entry: where its class's clusters start, and what a row adds to its cluster's size and effect. The rows
  // of an entry that is skipped go to one more class, and add nothing.
  const starts = new Int32Array(strata.length).fill(count * scales.length);
  const shares = new Float64Array(2 * strata.length);
  for (let entry = 0; entry < strata.length; entry++) {
    if (weights[entry] === 0) continue;
    const stratum = strata[entry]!;
    starts[entry] = count * stratum;
    shares[2 * entry] = scales[stratum]!;
    shares[2 * entry + 1] = effects[entry]!;
    sums[SUMS * stratum + WEIGHT]! += weights[entry]!;
    sums[SUMS * stratum + ROW_SQUARES]! += squares[entry]!;
    sums[SUMS * stratum + INDEPENDENT]! += squares[entry]! * effects[entry]! ** 2;
    sums[all + ROW_SQUARES]! += squares[entry]! * scales[stratum]! ** 2;
  }

  const sizes = new Int32Array(count * (scales.length + 1));
  const totals = new Float64Array(2 * count);
  addMembers(ids, entries, starts, shares, sizes, totals);
  for (let id = 0; id < count; id++) addCluster(sums, all, totals[2 * id]!, totals[2 * id + 1]!);
  const parts = new Float64Array(byClass ? sizes.length : 0);
  for (let row = 0; byClass && row < ids.length; row++) {
    parts[starts[entries[row]!]! + ids[row]!]! += shares[2 * entries[row]! + 1]!;
  }
  for (let stratum = 0; stratum < scales.length; stratum++) {
    const [from, to] = [count * stratum, count * (stratum + 1)];
    sumSizes(sizes.subarray(from, to), sums, SUMS * stratum);
    sums[SUMS * stratum + CLUSTERED] = parts.subarray(from, to).reduce((total, part) => total + part * part, 0);
  }
  return sums;
}

function addMembers(
  ids: Int32Array,
  entries: Uint16Array,
  starts: Int32Array,
  shares: Float64Array,
  sizes: Int32Array,
  totals: Float64Array,
): void {
  const rows = ids.length | 0;
  for (let row = 0; row < rows; row++) {
    const id = ids[row]!;
    const entry = entries[row]!;
    sizes[starts[entry]! + id | 0]!++;
    totals[id << 1]! += shares[entry << 1]!;
    totals[id << 1 | 1]! += shares[entry << 1 | 1]!;
  }
}

/** `sizes` has one class's rows in each cluster. */
function sumSizes(sizes: Int32Array, sums: Float64Array, at: number): void {
  let squares = 0;
  let clusters = 0;
  for (let id = 0; id < sizes.length; id++) {
    const size = sizes[id]!;
    squares += size * size;
    clusters = clusters + (~(size - 1) >>> 31) | 0;
  }
  sums[at + CLUSTER_SQUARES] = squares;
  sums[at + CLUSTERS] = clusters;
}
