/** The errors for a bad value in a row. Each names the argument, the value, its place and the way out. */
import { cellAt, describeCell, type Grid } from "./grid.ts";
import { isNull, toNumber, Unreadable } from "./values.ts";

/** Throws if a value is null, not finite or unreadable: faults whatever it is used as. */
export function refuseUnreadable(grid: Grid, start: number, index: number): void {
  const value = cellAt(grid, start, index);
  if (value instanceof Unreadable) throw value.refusal(grid.rowName(start + Math.floor(index / grid.width)));
  if (isNull(value)) throw missingValue(grid.argument, describeCell(grid, start, index));
  const isInfinite = typeof value === "number" && !Number.isFinite(value);
  if (isInfinite) throw notFinite(grid, start, index, "Fix or remove that row.");
}

/** `got` is the value and its place. */
export function missingValue(argument: string, got: string): TypeError {
  return new TypeError(`\`${argument}\` has a missing value: ${got}. Fill it in, or pass \`drop_nulls: true\`.`);
}

export function notFinite(grid: Grid, start: number, index: number, wayOut: string): RangeError {
  return new RangeError(`\`${grid.argument}\` contains NaN/Inf. Got ${describeCell(grid, start, index)}. ${wayOut}`);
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
