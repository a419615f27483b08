/** Rows kept beside their counts, for intervals that must know which outcomes came together. */
import type { ClassName } from "./counts.ts";

/** What a cluster is called, in a form that JSON can hold. */
export type ClusterName = string | number;

export interface Clusters {
  /** Each entry's cluster, from 0. */
  ids: Int32Array;
  /** If entries span clusters, `ids` is for single rows and this gives their entries. Batches never have it. */
  entries?: Uint16Array;
  count: number;
  /** The name of each. The outer rows of tokens or pixels have none, so no other batch shares them. */
  names?: ClusterName[];
}

/** A multilabel cell is `2 * truth + predicted`, or this. */
export const SKIPPED_CELL = 4;

/** One entry stands for a row, or for several with the same outcome and cluster. A skipped row has weight 0. */
interface Entries {
  /** The class in each slot, or the label of each column. */
  classes: readonly ClassName[];
  weights: Float64Array;
  /** The sum of the squares of the rows' weights. */
  squares: Float64Array;
  clusters?: Clusters;
}

export interface ClassRows extends Entries {
  kind: "classes";
  truth: Int32Array;
  predicted: Int32Array;
}

export interface RankRows extends Entries {
  kind: "ranks";
  truth: Int32Array;
  /** The chance that the true class is in the top k. */
  credit: Float64Array;
}

export interface LabelRows extends Entries {
  kind: "labels";
  cells: Uint8Array;
}

export type KeptRows = ClassRows | RankRows | LabelRows;

/** Each row's weight, which is that of any cell that is not skipped. */
export function weighRows(cellWeights: Float64Array, out: Float64Array): void {
  const width = cellWeights.length / out.length;
  for (let row = 0; row < out.length; row++) {
    let i = row * width;
    for (const last = i + width - 1; i < last && cellWeights[i] === 0;) i++;
    out[row] = cellWeights[i]!;
  }
}

export function packCells(truth: Int32Array, predicted: Int32Array, weights: Float64Array, out: Uint8Array): void {
  for (let i = 0; i < truth.length; i++) out[i] = weights[i] === 0 ? SKIPPED_CELL : 2 * truth[i]! + predicted[i]!;
}

/**
 * Adds rows to entries, joining those with one cluster and one outcome. It remembers only the last entry for each hash,
 * so an outcome may get a second entry, which changes no sum.
 */
export class RowJoiner {
  size = 0;
  readonly #entries: ClassRows;
  readonly #entryIds: Int32Array;
  readonly #recent: Int32Array;

  /** Where `entries.squares` is `entries.weights`, a weight is a number of rows of weight 1. */
  constructor(entries: ClassRows, entryIds: Int32Array) {
    this.#entries = entries;
    this.#entryIds = entryIds;
    this.#recent = new Int32Array(2 ** Math.min(16, 33 - Math.clz32(entryIds.length))).fill(-1);
  }

  add(ids: Int32Array, truth: Int32Array, predicted: Int32Array, weights: Float64Array): void {
    const { truth: entryTruth, predicted: entryPredicted, weights: sums, squares } = this.#entries;
    const entryIds = this.#entryIds;
    const recent = this.#recent;
    const mask = recent.length - 1;
    const isWeighted = squares !== sums;
    let size = this.size;
    for (let i = 0; i < truth.length; i++) {
      const weight = weights[i]!;
      if (weight === 0) continue;
      const id = ids[i]!;
      const t = truth[i]!;
      const p = predicted[i]!;
      // Two classes take four neighbouring places for each cluster, so they seldom collide.
      const place = (id << 2) + ((t & 1) << 1) + +(t === p) + Math.imul(t >> 1, 40503) + Math.imul(p >> 1, 9973) & mask;
      let entry = recent[place]!;
      if (entry < 0 || entryIds[entry] !== id || entryTruth[entry] !== t || entryPredicted[entry] !== p) {
        entry = recent[place] = size++;
        entryIds[entry] = id;
        entryTruth[entry] = t;
        entryPredicted[entry] = p;
      }
      sums[entry]! += weight;
      if (isWeighted) squares[entry]! += weight * weight;
    }
    this.size = size;
  }
}
