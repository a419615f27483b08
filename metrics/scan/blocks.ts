/** Walks a table in blocks, and decides once, for every metric, which rows count and with what weight. */
import type { Counts } from "../count/counts.ts";
import { firstOutside, hasFraction } from "../count/doubles.ts";
import { refuseNumber } from "../table/bad_values.ts";
import { cellAt, type Grid, isNull, scratch } from "../table/grid.ts";
import { toClassName } from "../table/labels.ts";
import type { Settings } from "../options/settings.ts";
import type { Table } from "../table/table.ts";

/** A block stays in the processor's cache between the loops that pass over it. */
const BLOCK_CELLS = 4096;
const FEWEST_ROWS = 32;

const ONES = new Float64Array(BLOCK_CELLS).fill(1);

/** Some rows, with a weight for each reference in them. Whatever is skipped has weight 0 and must not be read. */
export interface Block {
  start: number;
  end: number;
  weights: Float64Array;
}

/** Whether every reference is certain to count once. */
export function isPlain(table: Table, settings: Settings): boolean {
  return !table.weights && settings.ignore_index === undefined && !settings.drop_nulls;
}

/** The blocks of a table. What they count, ignore and drop is added to `totals`. */
export function* readBlocks(table: Table, settings: Settings, totals: Counts): Generator<Block> {
  const { references, predictions, rival } = table, { ignore_index, drop_nulls } = settings;
  const widest = Math.max(references.width, predictions.width, rival?.width ?? 1);
  const step = Math.max(Math.floor(BLOCK_CELLS / widest), widest > BLOCK_CELLS ? 1 : FEWEST_ROWS);
  const buffer = scratch(Float64Array), plain = isPlain(table, settings);

  for (let start = 0; start < references.rows; start += step) {
    const end = Math.min(start + step, references.rows), size = (end - start) * references.width;
    const weights = plain && size <= ONES.length ? ONES.subarray(0, size) : buffer(size).fill(1);
    const block = { start, end, weights };
    if (plain) totals.counted += size;
    else {
      if (table.weights) spread(table.weights.numbers(start, end), weights);
      const skip = (index: number): number => {
        const rows = weights[index] === 0 ? 0 : table.condensed ? weights[index]! : 1;
        weights[index] = 0;
        return rows;
      };
      if (ignore_index !== undefined) {
        visitEqual(references, block, ignore_index, (index) => totals.ignored += skip(index));
      }
      for (const grid of drop_nulls ? [references, predictions, rival, table.weights] : []) {
        if (grid) visitNulls(grid, block, (index) => totals.dropped += skip(index));
      }
      if (table.weights) checkWeights(table.weights, block);
      totals.fractional ||= !!table.weights && hasFraction(weights, weights);
      totals.counted += countRows(weights, table.condensed);
    }
    yield block;
  }
}

/** Gives each of a row's references the row's weight. */
function spread(byRow: Float64Array, out: Float64Array): void {
  const width = out.length / byRow.length;
  if (width === 1) return out.set(byRow);
  for (let row = 0, i = 0; row < byRow.length; row++) for (let j = 0; j < width; j++) out[i++] = byRow[row]!;
}

function countRows(weights: Float64Array, condensed: boolean): number {
  let rows = 0;
  for (let i = 0; i < weights.length; i++) rows += condensed ? weights[i]! : +(weights[i]! > 0);
  return rows;
}

function visitEqual(grid: Grid, { start, end, weights }: Block, label: unknown, visit: (index: number) => void): void {
  if (typeof label === "number") {
    const values = grid.numbers(start, end);
    for (let i = 0; i < values.length; i++) if (values[i] === label) visit(i);
  } else for (let i = 0; i < weights.length; i++) if (toClassName(cellAt(grid, start, i)) === label) visit(i);
}

/** Visits the references that share a cell with a null, or a row where the widths differ. */
function visitNulls(grid: Grid, { start, end, weights }: Block, visit: (index: number) => void): void {
  if (grid.flat) return;
  const values = grid.numbers(start, end), ratio = weights.length / values.length;
  for (let i = -1; (i = firstOutside(values, i + 1, -Infinity, Infinity)) >= 0;) {
    if (!isNull(cellAt(grid, start, i))) continue;
    if (ratio <= 1) visit(Math.floor(i * weights.length / values.length));
    else for (let j = 0; j < ratio; j++) visit(i * ratio + j);
  }
}

function checkWeights(grid: Grid, { start, end, weights }: Block): void {
  const bad = firstOutside(weights, 0, 0, Number.MAX_VALUE);
  if (bad < 0) return;
  const row = Math.floor(bad * (end - start) / weights.length);
  refuseNumber(grid, start, row, "`sample_weight` must not be negative.", "Use 0 to leave a row out.");
}
