/** What the three ways of counting a table have in common. */
import { type ClassName, type Counts, emptyCounts } from "../count/counts.ts";
import { readBlocks } from "./blocks.ts";
import { firstValue } from "../task/classes.ts";
import { refuseUnreadable } from "../table/bad_values.ts";
import type { Grid } from "../table/grid.ts";
import type { Settings } from "../options/settings.ts";
import type { Table } from "../table/table.ts";

/** A block once it is counted. Comparisons read two models' blocks side by side. */
export interface Counted {
  truth: Int32Array;
  weights: Float64Array;
  /** The predicted slots; top-k has `credit` in their place. */
  predicted?: Int32Array;
  credit?: Float64Array;
  /** The class in each slot. */
  classes: readonly ClassName[];
}

/** Counts a table, showing each block on the way. */
export type Scan = Generator<Counted, Counts>;

/** Runs a scan to its end. */
export function finish(scan: Scan): Counts {
  for (;;) {
    const step = scan.next();
    if (step.done) return step.value;
  }
}

/** Whether a side is all null or ignored, so that neither its shape nor its type can be known. */
export function isBlank({ references, predictions }: Table, settings: Settings): boolean {
  const blank = (grid: Grid, rules: Settings): boolean =>
    grid.rows === 0 || !grid.matrix && firstValue(grid, rules) === undefined;
  return blank(references, settings) || blank(predictions, {});
}

/** Counts a blank table: each of its rows must be skipped, or else it is refused for a null. */
export function countBlank(table: Table, settings: Settings): Counts {
  const counts = emptyCounts(), { references, predictions } = table;
  for (const { start, weights } of readBlocks(table, settings, counts)) {
    const index = weights.findIndex((weight) => weight > 0);
    if (index < 0) continue;
    refuseUnreadable(references, start, index);
    refuseUnreadable(predictions, start + Math.floor(index / references.width), 0);
  }
  return counts;
}

/** Refuses options that were given but could have no effect on this input. */
export function refuseOptions(settings: Settings, names: (keyof Settings)[], why: string): void {
  const name = names.find((name) => settings[name] !== undefined);
  if (name) throw new TypeError(`\`${name}\` ${why}`);
}

/** One list per class from interleaved sums: entry `offset` of each group of `stride`, for the given slots. */
export function pickSums(sums: Float64Array, slots: number[], stride: number, offset: number): number[] {
  return slots.map((slot) => sums[stride * slot + offset] ?? 0);
}
