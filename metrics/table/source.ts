/** The `data` option: a DataFrame, a LazyFrame or records, as columns by name. */
import { missingColumn } from "../messages/refusals.ts";
import { show } from "../messages/show.ts";
import { listGrid } from "./arrays.ts";
import type { Grid } from "./grid.ts";
import {
  type Frame,
  isFrame,
  isInteger,
  isLazyFrame,
  isText,
  type Series,
  seriesGrid,
  seriesValues,
} from "./polars.ts";

/** Below this many rows, handing text over costs less than starting a query. */
const CONDENSE_FROM = 20_000;

/** The columns that a call needs, each with the option that names it. */
export type Wanted = [argument: string, name: string][];

export interface Source {
  grid(argument: string, name: string): Grid;
  /** A column with its values as they are, for group keys. */
  values(name: string): unknown[];
  /** In a condensed source, how many rows each row stands for. */
  repeats?: Grid;
}

/** Reads the wanted columns row by row. */
export function openSource(data: unknown, wanted: Wanted): Source {
  if (Array.isArray(data)) return recordSource(data, wanted);
  if (isLazyFrame(data)) {
    const names = checkNames(wanted, data.columns);
    return frameSource(columnsOf((names.some(isPattern) ? data : data.select(names)).collectSync()));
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
  const names = checkNames(wanted, [...all.keys()]), columns = names.map((name) => all.get(name)!);
  const labels = columns.every((column) => isText(column) || isInteger(column) || column.dtype.variant === "Bool");
  if (!labels || names.some(isPattern)) return undefined;
  if (isFrame(data) && (columns[0]!.length < CONDENSE_FROM || !columns.some(isText) || all.has("lazy"))) {
    return undefined;
  }

  const count = `${names.join()} count`;
  const lazy = isFrame(data) ? data.lazy() : data;
  const grouped = columnsOf(lazy.groupBy(names, false).len(count).collectSync({ engine: "streaming" }));
  return { ...frameSource(grouped), repeats: seriesGrid("sample_weight", grouped.get(count)!) };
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

function columnsOf(frame: Frame): Map<string, Series> {
  return new Map(frame.getColumns().map((column) => [column.name, column]));
}

function frameSource(columns: Map<string, Series>): Source {
  return {
    grid: (argument, name) => seriesGrid(argument, columns.get(name)!),
    values: (name) => seriesValues(columns.get(name)!),
  };
}

function recordSource(records: Record<string, unknown>[], wanted: Wanted): Source {
  const odd = records.findIndex((record) => typeof record !== "object" || record === null || Array.isArray(record));
  if (odd >= 0) {
    throw new TypeError(
      `\`data\` as an array must hold a record for each row; got ${show(records[odd])} at row ${odd}.`,
    );
  }
  const holds = (record: object, name: string): boolean =>
    Object.hasOwn(record, name) || name in record && !(name in Object.prototype);
  for (const [argument, name] of records.length > 0 ? wanted : []) {
    if (!records.some((record) => holds(record, name))) throw missingColumn(argument, name, Object.keys(records[0]!));
  }
  const values = (name: string): unknown[] => records.map((record) => holds(record, name) ? record[name] : null);
  return { values, grid: (argument, name) => ({ ...listGrid(argument, values(name)), names: [name] }) };
}
