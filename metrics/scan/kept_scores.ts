/** Keeps one column of scores, for a threshold that is chosen once every row is known. */
import type { Scored } from "../count/counts.ts";
import { allocateScored, copyColumn, markPositive } from "../count/scored.ts";
import { type Block, isPlain, type SkipRules } from "../table/blocks.ts";
import type { Table } from "../table/table.ts";

export class KeptScores {
  /** Its scores may be the caller's own array. */
  readonly rows: Scored;
  readonly #table: Table;
  readonly #column: number;
  readonly #positive: number;
  readonly #isBorrowed: boolean;

  /** `positive` is the slot of the references that count as positive. */
  constructor(table: Table, rules: SkipRules, column: number, positive: number) {
    const { rows, matrix, flat } = table.predictions;
    const borrowed = !matrix && flat instanceof Float64Array ? flat : undefined;
    this.rows = allocateScored(rows, !isPlain(table, rules), borrowed);
    this.#table = table;
    this.#column = column;
    this.#positive = positive;
    this.#isBorrowed = borrowed !== undefined;
  }

  add({ start, weights }: Block, truth: Int32Array, scores: Float64Array): void {
    const { references, predictions } = this.#table;
    const truthColumn = references.matrix ? this.#column : 0;
    markPositive(
      truth,
      this.#positive,
      truthColumn,
      references.width,
      this.rows.positive,
      start,
      predictions.width <= 2,
    );
    if (!this.#isBorrowed) copyColumn(scores, this.#column, predictions.width, this.rows.scores, start);
    if (this.rows.weights) copyColumn(weights, truthColumn, references.width, this.rows.weights, start);
  }
}
