/** One view of every vector and matrix: blocks of rows as typed arrays, and single values for everything else. */
import { copyIntegers } from "../count/doubles.ts";
import { show } from "../messages/show.ts";

export type TypedArray = ArrayLike<number> & { subarray(from: number, to: number): TypedArray };

/** Rows of equal width. A block holds whole rows, and is valid only until the next one is read. */
export interface Grid {
  /** The option that it came from. */
  argument: string;
  rows: number;
  width: number;
  /** False for a vector, whose width is 1. */
  matrix: boolean;
  /** The names of its columns; a vector or a List column has one. */
  names?: string[];
  /** The values themselves, row by row, when they are one typed array. */
  flat?: TypedArray;
  /** The last block found to lie in 0..limit-1, so that a second model's scan need not check it again. */
  checked?: { start: number; limit: number };
  /** What messages call a row. */
  rowName(row: number): string;
  /** One value as it was given. */
  at(row: number, column: number): unknown;
  /** A block as doubles, with NaN for text, nulls and anything else that is no number. */
  numbers(start: number, end: number): Float64Array;
  /** A block as 32-bit integers, unless it holds anything else. */
  integers(start: number, end: number): Int32Array | undefined;
}

/** A reusable buffer: each call gives a view of the asked size. */
export function scratch<T extends Float64Array | Int32Array>(Type: new (size: number) => T): (size: number) => T {
  let buffer = new Type(0);
  return (size) => {
    if (size > buffer.length) buffer = new Type(size);
    return size === buffer.length ? buffer : buffer.subarray(0, size) as T;
  };
}

export function isTypedArray(value: unknown): value is TypedArray {
  return ArrayBuffer.isView(value) && !(value instanceof DataView);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || isTypedArray(value);
}

export function isNull(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

/** A value as a double, or NaN if it is no number or a double would change it. */
export function toNumber(value: unknown): number {
  if (typeof value === "number") return value;
  if (typeof value === "boolean") return +value;
  return typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : NaN;
}

/** Whether a typed array can hold nothing but 32-bit integers. */
export function holdsIntegers(values: unknown): boolean {
  return [Int32Array, Int16Array, Int8Array, Uint16Array, Uint8Array].some((Type) => values instanceof Type);
}

/** A grid from its single values. `fill` is a quicker way to a block of doubles, where there is one. */
export function makeGrid(
  shape: Pick<Grid, "argument" | "rows" | "width" | "matrix" | "names" | "at">,
  fill?: (start: number, end: number, out: Float64Array) => void,
): Grid {
  const { width, at } = shape, doubles = scratch(Float64Array), ints = scratch(Int32Array);
  fill ??= (start, end, out) => {
    for (let row = start, i = 0; row < end; row++) for (let j = 0; j < width; j++) out[i++] = toNumber(at(row, j));
  };
  return {
    ...shape,
    rowName: (row) => `row ${row}`,
    numbers(start, end) {
      const out = doubles((end - start) * width);
      fill(start, end, out);
      return out;
    },
    integers(start, end) {
      const out = ints((end - start) * width);
      return copyIntegers(this.numbers(start, end), out) ? out : undefined;
    },
  };
}

/** Some rows of a grid. Messages keep the rows' original names. */
export function takeRows(grid: Grid, rows: readonly number[]): Grid {
  const { argument, width, matrix, names } = grid;
  const at = (row: number, column: number): unknown => grid.at(rows[row]!, column);
  const taken = makeGrid({ argument, rows: rows.length, width, matrix, names, at });
  return { ...taken, rowName: (row) => grid.rowName(rows[row]!) };
}

/** "0.5 at row 3, column "p"": the value at `index` in the block that begins at row `start`, and its place. */
export function describeCell(grid: Grid, start: number, index: number): string {
  const row = start + Math.floor(index / grid.width), column = index % grid.width;
  const named = grid.names?.length === grid.width;
  const place = named ? `, column ${show(grid.names![column])}` : grid.matrix ? `, column ${column}` : "";
  const list = !named && grid.names ? ` of ${show(grid.names[0])}` : "";
  return `${show(grid.at(row, column))} at ${grid.rowName(row)}${place}${list}`;
}

/** The value at `index` in the block that begins at row `start`. */
export function cellAt(grid: Grid, start: number, index: number): unknown {
  return grid.width === 1
    ? grid.at(start + index, 0)
    : grid.at(start + Math.floor(index / grid.width), index % grid.width);
}
