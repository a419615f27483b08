/**
 * Reads the Polars objects that the user hands over, through their own methods.
 *
 * A DataFrame's columns hide its properties (one called "height" replaces `height`), so this uses `getColumns()` and
 * works on the Series.
 */
import { columnsGrid, flatGrid, listGrid } from "./arrays.ts";
import type { Grid } from "./grid.ts";

export interface Series {
  name: string;
  length: number;
  dtype: { variant: string };
  list: { lengths(): Series };
  alias(name: string): Series;
  cast(type: { variant: string }): Series;
  explode(): Series;
  max(): number | bigint;
  min(): number | bigint;
  nullCount(): number;
  toArray(): unknown[];
  toTypedArray(): ArrayLike<unknown>;
}

export interface Frame {
  getColumns(): Series[];
  lazy(): LazyFrame;
}

export interface LazyFrame {
  columns: string[];
  collectSync(options?: { engine: "streaming" }): Frame;
  groupBy(columns: string[], maintainOrder: boolean): { len(name: string): LazyFrame };
  head(rows: number): LazyFrame;
  select(columns: string[]): LazyFrame;
}

const tag = (value: unknown): unknown => (value as { [Symbol.toStringTag]?: unknown } | null)?.[Symbol.toStringTag];

export const isFrame = (value: unknown): value is Frame => tag(value) === "DataFrame";
export const isLazyFrame = (value: unknown): value is LazyFrame => tag(value) === "LazyDataFrame";
export const isSeries = (value: unknown): value is Series =>
  typeof (value as Series | null)?.toTypedArray === "function" && typeof (value as Series).nullCount === "function";

export const isInteger = (series: Series): boolean => /^U?Int\d+$/.test(series.dtype.variant);
export const isText = (series: Series): boolean => /^(String|Utf8|Categorical|Enum)$/.test(series.dtype.variant);

/** A column as plain values. `toArray()` alone would round 64-bit integers past 2^53. */
export function seriesValues(series: Series): unknown[] {
  if (isText(series)) return series.cast({ variant: "String" }).toArray();
  if (series.dtype.variant === "Decimal") return series.cast({ variant: "Float64" }).toArray();
  const values = series.toArray();
  if (!isInteger(series) || values.every((value) => value === null || Number.isSafeInteger(value))) return values;
  return series.cast({ variant: "String" }).toArray().map((digits) =>
    digits === null ? null : Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits as string)
  );
}

/** A column as a typed array where it can be one. Bytes leave Polars ten times faster than wider types. */
function seriesNumbers(series: Series): ArrayLike<unknown> {
  if (series.length === 0 || series.nullCount() > 0) return seriesValues(series);
  // An integer that does not fit becomes null.
  const bytes = series.dtype.variant === "Bool" || isInteger(series) ? series.cast({ variant: "UInt8" }) : undefined;
  if (bytes?.nullCount() === 0) return bytes.toTypedArray();
  return isInteger(series) || /^Float(32|64)$/.test(series.dtype.variant)
    ? series.toTypedArray()
    : seriesValues(series);
}

/** A vector, or a matrix for a List column. */
export function seriesGrid(argument: string, series: Series): Grid {
  const names = series.name === "" ? undefined : [series.name];
  if (series.dtype.variant === "List" && series.length > 0 && series.nullCount() === 0) {
    const lengths = series.alias("list").list.lengths(), width = Number(lengths.max());
    if (width > 1 && Number(lengths.min()) === width) {
      return { ...flatGrid(argument, seriesNumbers(series.explode()), width), names };
    }
  }
  const grid = listGrid(argument, seriesNumbers(series));
  // A single name on a matrix of one column would be taken for the name of its class.
  return grid.matrix && grid.width === 1 ? grid : { ...grid, names };
}

/** A DataFrame as a matrix. */
export function frameGrid(argument: string, frame: Frame): Grid {
  const columns = frame.getColumns();
  return columnsGrid(argument, columns.map((column) => seriesGrid(argument, column)), columns.map(({ name }) => name));
}
