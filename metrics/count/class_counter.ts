/** Sums blocks of true and predicted slots into each class's hits, misses and false alarms. */
import { grown, NO_CLASS, same } from "./classes.ts";
import { addTo } from "./counts.ts";
import { everyNth } from "./doubles.ts";

/** Slots below this fit a table of every pair, where a row costs one addition and no branch. */
const TABLE_SLOTS = 255;

/** With fewer rows, clearing that table costs more than it saves. */
const TABLE_FROM_ROWS = 20_000;

/** Room for any allowed number of slots, when two of them share one key. */
const STRIDE = 2 ** 21;

/** Sums by slot. */
export interface ClassSums {
  tp: Float64Array;
  fp: Float64Array;
  fn: Float64Array;
  /** The weight of each pair of different classes, if asked for. */
  confusions: [truth: number, predicted: number, weight: number][];
}

export class ClassCounter {
  /** Four sums per slot, after four for `NO_CLASS`: true rows missed and hit, then predictions wrong and right. */
  #sums: Float64Array = new Float64Array(0);
  #tableSlots = 0;
  readonly #table?: Float64Array;
  readonly #pairs?: Map<number, number>;

  constructor(rows: number, confusions = false) {
    if (rows >= TABLE_FROM_ROWS) this.#table = new Float64Array(256 * 256);
    if (confusions) this.#pairs = new Map();
  }

  /** `slots` is how many there are so far. */
  add(truth: Int32Array, predicted: Int32Array, weights: Float64Array, slots: number): void {
    if (!this.#table || slots > TABLE_SLOTS) return this.#addRows(truth, predicted, weights, slots);
    countPairs(truth, predicted, weights, this.#table);
    this.#tableSlots = slots;
  }

  finish(slots: number): ClassSums {
    if (this.#table) this.#addTable(this.#table, this.#tableSlots);
    const confusions: ClassSums["confusions"] = [];
    for (const [key, weight] of this.#pairs ?? []) confusions.push([Math.floor(key / STRIDE), key % STRIDE, weight]);
    const column = (offset: number): Float64Array => everyNth(this.#sums, 4 + offset, 4, slots);
    return { fn: column(0), tp: column(1), fp: column(2), confusions };
  }

  /** Each row of the table is a block of weighted rows. */
  #addTable(table: Float64Array, slots: number): void {
    const truth = new Int32Array(slots + 1);
    const predicted = truth.map((_, column) => column - 1);
    for (let slot = 0; slot < slots; slot++) {
      this.#addRows(truth.fill(slot), predicted, table.subarray(slot << 8), slots);
    }
  }

  #addRows(truth: Int32Array, predicted: Int32Array, weights: Float64Array, slots: number): void {
    this.#sums = grown(this.#sums, 4 * slots + 8);
    countClasses(truth, predicted, weights, this.#sums);
    if (this.#pairs) countConfusions(truth, predicted, weights, this.#pairs);
  }
}

function countConfusions(
  truth: Int32Array,
  predicted: Int32Array,
  weights: Float64Array,
  pairs: Map<number, number>,
): void {
  for (let i = 0; i < truth.length; i++) {
    const confused = truth[i] !== predicted[i] && predicted[i] !== NO_CLASS;
    if (confused && weights[i]! > 0) addTo(pairs, truth[i]! * STRIDE + predicted[i]!, weights[i]!);
  }
}

function countPairs(truth: Int32Array, predicted: Int32Array, weights: Float64Array, table: Float64Array): void {
  const size = truth.length | 0;
  for (let i = 0; i < size; i++) table[(truth[i]! << 8) + predicted[i]! + 1 | 0]! += weights[i]!;
}

function countClasses(truth: Int32Array, predicted: Int32Array, weights: Float64Array, sums: Float64Array): void {
  for (let i = 0; i < truth.length; i++) {
    const t = truth[i]!;
    const p = predicted[i]!;
    const hit = same(t, p);
    sums[4 * t + 4 + hit]! += weights[i]!;
    sums[4 * p + 6 + hit]! += weights[i]!;
  }
}
