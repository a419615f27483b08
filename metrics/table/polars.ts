/**
 * The Polars objects that the user hands over, by the methods that are called on them.
 *
 * A DataFrame's columns hide its properties (one called "height" replaces `height`), so the library uses
 * `getColumns()` and works on the Series.
 */

export interface Series {
  name: string;
  length: number;
  dtype: { variant: string };
  list: { lengths(): Series };
  alias(name: string): Series;
  cast(type: { variant: string }): Series;
  explode(): Series;
  head(rows: number): Series;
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

function property(value: unknown, key: PropertyKey): unknown {
  return Reflect.get(Object(value), key);
}

export function isFrame(value: unknown): value is Frame {
  return property(value, Symbol.toStringTag) === "DataFrame";
}

export function isLazyFrame(value: unknown): value is LazyFrame {
  return property(value, Symbol.toStringTag) === "LazyDataFrame";
}

export function isSeries(value: unknown): value is Series {
  return ["toTypedArray", "nullCount"].every((method) => typeof property(value, method) === "function");
}

/** The types for which `dtype` throws, by the name under which a Series prints them. */
const PRINTED_TYPES: Record<string, string> = {
  enum: "Enum",
  f16: "Float16",
  i128: "Int128",
  u128: "Int128",
  list: "List",
  array: "FixedSizeList",
};

/** The name of a column's type, such as "Int64". */
export function typeOf(series: Series): string {
  try {
    return series.dtype.variant;
  } catch {
    const printed = /' \[(\w+)/.exec(String(series.head(0).alias("column")))?.[1] ?? "unknown";
    return PRINTED_TYPES[printed] ?? printed;
  }
}

export function isInteger(series: Series): boolean {
  return /^U?Int(8|16|32|64)$/.test(typeOf(series));
}

export function isText(series: Series): boolean {
  return /^(String|Utf8|Categorical|Enum)$/.test(typeOf(series));
}

/**
 * Runs `work`, which calls Polars. If that fails under a version older than 0.23.5, which is the first whose Series has
 * `mapElements`, the error says so.
 */
export function withPolars<T>(sample: Series | undefined, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!sample || typeof property(sample, "mapElements") === "function") throw cause;
    const advice = "Import npm:nodejs-polars@0.25.2.";
    throw new TypeError(`This needs nodejs-polars 0.23.5 or later, and the frame is from an older one. ${advice}`, {
      cause,
    });
  }
}
