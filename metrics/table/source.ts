/** The `data` option: a DataFrame, a LazyFrame or records, as columns by name. */
import { missingColumn } from "../messages/refusals.ts";
import { show } from "../messages/show.ts";
import type { Naming } from "./grid.ts";
import { type Frame, isFrame, isInteger, isLazyFrame, isText, type Series, typeOf, withPolars } from "./polars.ts";
import { type Raw, rawList } from "./raw.ts";
import { keyValues, rawSeries } from "./series.ts";
import { isRecord } from "./values.ts";

/** Below this many rows, handing text over costs less than starting a query. */
const CONDENSE_FROM = 20_000;

/** The columns that a call needs, each with the option that names it. */
export type Wanted = [argument: string, name: string][];

export interface Source {
  column(naming: Naming, name: string): Raw;
  /** A column with its values as they are, for group keys. */
  values(name: string): ArrayLike<unknown>;
  /** In a condensed source, the column that says how many rows each row stands for. */
  repeats?: string;
}

type Columns = Map<string, Series>;

/** Reads the wanted columns row by row. */
export function openSource(data: unknown, wanted: Wanted): Source {
  if (Array.isArray(data)) return recordSource(data, wanted);
  if (isLazyFrame(data)) {
    const names = checkNames(wanted, data.columns);
    const query = names.some(isPattern) ? data : data.select(names);
    return frameSource(columnsOf(query.collectSync()));
  }
  if (!isFrame(data)) {
    throw new TypeError(`\`data\` must be a Polars DataFrame or LazyFrame, or an array of records; got ${show(data)}.`);
  }
  const columns = columnsOf(data);
  checkNames(wanted, [...columns.keys()]);
  return frameSource(columns);
}

/**
 * The distinct rows of the wanted label columns and how often each occurs, counted by Polars' streaming engine.
 * Gives nothing where that would not pay: integers in memory are quicker to count here.
 */
export function condenseSource(data: unknown, wanted: Wanted): Source | undefined {
  if (!isLazyFrame(data) && !isFrame(data)) return undefined;
  const all = columnsOf(isFrame(data) ? data : data.head(0).collectSync());
  const names = checkNames(wanted, [...all.keys()]);
  const columns = names.map((name) => columnNamed(all, name));
  if (!columns.every(holdsLabels) || names.some(isPattern)) return undefined;
  const isLongText = columns.some((column) => isText(column) && column.length >= CONDENSE_FROM);
  const hidesLazyMethod = all.has("lazy");
  if (isFrame(data) && (!isLongText || hidesLazyMethod)) return undefined;

  const repeats = `${names.join()} count`;
  const lazy = isFrame(data) ? data.lazy() : data;
  const grouped = withPolars(
    columns[0],
    () => lazy.groupBy(names, false).len(repeats).collectSync({ engine: "streaming" }),
  );
  return { ...frameSource(columnsOf(grouped)), repeats };
}

function holdsLabels(column: Series): boolean {
  return isText(column) || isInteger(column) || typeOf(column) === "Bool";
}

/** In a query, Polars reads such a name as a pattern for several columns. */
function isPattern(name: string): boolean {
  return name === "*" || name.startsWith("^") && name.endsWith("$");
}

function checkNames(wanted: Wanted, columns: string[]): string[] {
  const known = new Set(columns);
  for (const [argument, name] of wanted) if (!known.has(name)) throw missingColumn(argument, name, columns);
  return [...new Set(wanted.map(([, name]) => name))];
}

function columnsOf(frame: Frame): Columns {
  return new Map(frame.getColumns().map((column) => [column.name, column]));
}

function columnNamed(columns: Columns, name: string): Series {
  const column = columns.get(name);
  if (!column) throw missingColumn("data", name, [...columns.keys()]);
  return column;
}

function frameSource(columns: Columns): Source {
  return {
    column: (naming, name) => rawSeries(naming, columnNamed(columns, name)),
    values: (name) => keyValues(columnNamed(columns, name)),
  };
}

function recordSource(records: Record<string, unknown>[], wanted: Wanted): Source {
  const odd = records.findIndex((record) => !isRecord(record));
  if (odd >= 0) {
    throw new TypeError(
      `\`data\` as an array must hold a record for each row; got ${show(records[odd])} at row ${odd}.`,
    );
  }
  const [first] = records;
  for (const [argument, name] of wanted) {
    if (first && !records.some((record) => hasField(record, name))) {
      throw missingColumn(argument, name, Object.keys(first));
    }
  }
  const values = (name: string): unknown[] => records.map((record) => hasField(record, name) ? record[name] : null);
  return { values, column: (naming, name) => rawList({ ...naming, source: name }, values(name)) };
}

/** A getter of a class counts, but not what every object inherits. */
function hasField(record: object, name: string): boolean {
  return Object.hasOwn(record, name) || name in record && !(name in Object.prototype);
}
