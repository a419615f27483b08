/** Sums blocks of true and predicted slots into each class's hits, misses and false alarms. */
import { grown, NO_CLASS, same } from "./classes.ts";
import { addCell } from "./counts.ts";

/** Slots below this fit a table of every pair, where a row costs one addition and no branch. */
const TABLE_SLOTS = 255;

/** With fewer rows, clearing that table costs more than it saves. */
const TABLE_FROM_ROWS = 20_000;

/** Room for any allowed number of slots, when two of them share one key. */
const STRIDE = 2 ** 21;

export interface ClassSums {
  /** Four sums per slot, after four for `NO_CLASS`: true rows missed and hit, then predictions wrong and right. */
  sums: Float64Array;
  /** The weight of each pair of different classes, if asked for. */
  confusions: [truth: number, predicted: number, weight: number][];
}

export class ClassCounter {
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

  finish(): ClassSums {
    // Each row of the table is a block of weighted rows.
    const slots = this.#tableSlots, truth = new Int32Array(slots + 1), predicted = truth.map((_, i) => i - 1);
    for (let slot = 0; slot < slots; slot++) {
      this.#addRows(truth.fill(slot), predicted, this.#table!.subarray(slot << 8), slots);
    }
    const confusions: ClassSums["confusions"] = [];
    for (const [key, weight] of this.#pairs ?? []) confusions.push([Math.floor(key / STRIDE), key % STRIDE, weight]);
    return { sums: this.#sums, confusions };
  }

  #addRows(truth: Int32Array, predicted: Int32Array, weights: Float64Array, slots: number): void {
    countClasses(truth, predicted, weights, this.#sums = grown(this.#sums, 4 * slots + 8));
    for (let i = 0; this.#pairs && i < truth.length; i++) {
      const t = truth[i]!, p = predicted[i]!;
      if (t !== p && p !== NO_CLASS && weights[i]! > 0) addCell(this.#pairs, t * STRIDE + p, weights[i]!);
    }
  }
}

function countPairs(truth: Int32Array, predicted: Int32Array, weights: Float64Array, table: Float64Array): void {
  const size = truth.length | 0;
  for (let i = 0; i < size; i++) table[(truth[i]! << 8) + predicted[i]! + 1 | 0]! += weights[i]!;
}

function countClasses(truth: Int32Array, predicted: Int32Array, weights: Float64Array, sums: Float64Array): void {
  for (let i = 0; i < truth.length; i++) {
    const t = truth[i]!, p = predicted[i]!, hit = same(t, p);
    sums[4 * t + 4 + hit]! += weights[i]!;
    sums[4 * p + 6 + hit]! += weights[i]!;
  }
}
