/** Keeps one column of scores, for a threshold that is chosen once every row is known. */
import type { Scored } from "../count/counts.ts";
import { copyColumn, markPositive } from "../count/scored.ts";
import { type Block, isPlain, type SkipRules } from "../table/blocks.ts";
import type { Table } from "../table/table.ts";

export class KeptScores {
  /** Its arrays may be the caller's own. */
  readonly rows: Scored;
  readonly #table: Table;
  readonly #column: number;
  readonly #positive: number;

  /** `positive` is the slot of the references that count as positive. `areSlots`: each reference is its own slot. */
  constructor(table: Table, rules: SkipRules, column: number, positive: number, areSlots = false) {
    const { references, predictions: { rows, matrix, flat } } = table;
    const plain = isPlain(table, rules);
    const isAsGiven = areSlots && plain && positive === 1 && !references.matrix;
    this.rows = {
      scores: !matrix && flat instanceof Float64Array ? flat : new Float64Array(rows),
      positive: isAsGiven && references.flat instanceof Uint8Array ? references.flat : new Uint8Array(rows),
      ...!plain && { weights: new Float64Array(rows) },
    };
    this.#table = table;
    this.#column = column;
    this.#positive = positive;
  }

  add({ start, weights }: Block, truth: Int32Array, scores: Float64Array): void {
    const { references, predictions } = this.#table;
    const { rows } = this;
    const truthColumn = references.matrix ? this.#column : 0;
    if (rows.positive !== references.flat) {
      markPositive(truth, this.#positive, truthColumn, references.width, rows.positive, start, predictions.width <= 2);
    }
    if (rows.scores !== predictions.flat) copyColumn(scores, this.#column, predictions.width, rows.scores, start);
    if (rows.weights) copyColumn(weights, truthColumn, references.width, rows.weights, start);
  }
}
