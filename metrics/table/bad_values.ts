/** The errors for a bad value in a row. Each names the argument, the value, its place and the way out. */
import { firstOutside } from "../count/doubles.ts";
import { RaggedRow } from "./arrays.ts";
import { cellAt, describeCell, type Grid, isNull, toNumber } from "./grid.ts";
import { show } from "../messages/show.ts";

/** Throws if a value is null, not finite, or part of a row of the wrong length: faults whatever it is used as. */
export function refuseUnreadable(grid: Grid, start: number, index: number): void {
  const value = cellAt(grid, start, index), name = `\`${grid.argument}\``;
  if (value instanceof RaggedRow) {
    const row = grid.rowName(start + Math.floor(index / grid.width));
    throw new TypeError(
      `${name} must have ${grid.width} values in every row, like its first; got ${show(value.found)} at ${row}. ` +
        "Turn lists of labels into 0/1 rows with `toIndicators`.",
    );
  }
  if (isNull(value)) {
    throw new TypeError(
      `${name} has a missing value: ${describeCell(grid, start, index)}. Fill it in, or pass \`drop_nulls: true\`.`,
    );
  }
  if (typeof value === "number" && !Number.isFinite(value)) {
    throw new RangeError(`${name} contains NaN/Inf. Got ${describeCell(grid, start, index)}. Fix or remove that row.`);
  }
}

/** Throws for a value that had to be a number in some range and is not. */
export function refuseNumber(grid: Grid, start: number, index: number, rule: string, wayOut: string): never {
  refuseUnreadable(grid, start, index);
  const got = describeCell(grid, start, index);
  if (Number.isNaN(toNumber(cellAt(grid, start, index)))) {
    throw new TypeError(`\`${grid.argument}\` must hold numbers here; got ${got}. Convert it to a number first.`);
  }
  throw new RangeError(`${rule} Got ${got}. ${wayOut}`);
}

/** A block of scores, each finite where it has weight, and in [0,1] if `task` says what they are probabilities for. */
export function readScores(
  grid: Grid,
  { start, end, weights }: { start: number; end: number; weights: Float64Array },
  task?: "binary" | "multilabel",
): Float64Array {
  const scores = grid.numbers(start, end), perWeight = scores.length / weights.length;
  const [low, high] = task ? [0, 1] : [-Number.MAX_VALUE, Number.MAX_VALUE];
  for (let i = -1; (i = firstOutside(scores, i + 1, low, high)) >= 0;) {
    if (weights[Math.floor(i / perWeight)] === 0) continue;
    const rule = `For ${task} with probabilities, \`predictions\` must be in [0,1].`;
    refuseNumber(grid, start, i, rule, "For logits or another scale pass `raw_scores: true`.");
  }
  return scores;
}
