/** Keeps the scores of a table, column by column, for thresholds that are chosen once every row is known. */
import type { Scored } from "../count/counts.ts";
import { allocateScored, copyColumn, markPositive } from "../count/scored.ts";
import { type Block, isPlain } from "./blocks.ts";
import type { Settings } from "../options/settings.ts";
import type { Table } from "../table/table.ts";

export interface Keeper {
  /** One batch for each kept column. It may be a view of the caller's own array. */
  kept: Scored[][];
  add(block: Block, truth: Int32Array, scores: Float64Array): void;
}

/** `positive` is the slot of the references that count as positive. */
export function keepScores(table: Table, settings: Settings, columns: number[], positive: number): Keeper {
  const { rows, width, flat } = table.predictions;
  const borrowed = width === 1 && flat instanceof Float64Array ? flat : undefined;
  const batches = columns.map(() => allocateScored(rows, !isPlain(table, settings), borrowed));
  return {
    kept: batches.map((batch) => [batch]),
    add({ start, weights }, truth, scores) {
      batches.forEach((batch, index) => {
        const column = columns[index]!;
        markPositive(truth, positive, column, width, batch.positive, start);
        if (!borrowed) copyColumn(scores, column, width, batch.scores, start);
        if (batch.weights) copyColumn(weights, column, width, batch.weights, start);
      });
    },
  };
}
