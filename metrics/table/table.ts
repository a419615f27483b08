/** The one input path: whatever the caller passed becomes a table of grids with equal numbers of rows. */
import { isRefusal } from "../messages/refusals.ts";
import { show } from "../messages/show.ts";
import { columnsGrid, listGrid, tensorGrid } from "./arrays.ts";
import { type Grid, isList, isNull, makeGrid, takeRows, toNumber } from "./grid.ts";
import { frameGrid, isFrame, isLazyFrame, isSeries, seriesGrid } from "./polars.ts";
import { condenseSource, openSource, type Source, type Wanted } from "./source.ts";

/** The rows of a call, unchecked. */
export interface TableInput {
  data?: unknown;
  references?: unknown;
  predictions?: unknown;
  sample_weight?: unknown;
  /** A second model's predictions. */
  rival?: unknown;
  /** Columns to group by. */
  by?: string[];
  /** What messages call a row, if not "row N". */
  rowName?: (row: number) => string;
}

export interface Table {
  references: Grid;
  predictions: Grid;
  weights?: Grid;
  /** A second model's predictions: where they are null, the row is dropped for this model too. */
  rival?: Grid;
  /** The values of each `by` column. */
  keys: unknown[][];
  /** The weights say how many of the caller's rows each row stands for. */
  condensed: boolean;
}

const ARGUMENTS = ["references", "predictions", "rival", "sample_weight"] as const;

/** Calls `use` with the table. If a condensed table is refused, the rows are read one by one to name the bad one. */
export function withTable<T>(input: TableInput, use: (table: Table) => T): T {
  if (isNull(input.data)) return use(buildTable(input));
  const given = ARGUMENTS.filter((key) => !isNull(input[key]));
  const wanted = given.flatMap((key): Wanted => (namesIn(input[key]) ?? []).map((name) => [argumentOf(key), name]));
  for (const name of input.by ?? []) wanted.push(["by", name]);

  const labelsOnly = given.length > 1 &&
    given.every((key) => key !== "sample_weight" && typeof input[key] === "string");
  const condensed = labelsOnly ? condenseSource(input.data, wanted) : undefined;
  if (condensed) {
    try {
      return use(buildTable(input, condensed));
    } catch (error) {
      if (!isRefusal(error)) throw error;
    }
  }
  return use(buildTable(input, openSource(input.data, wanted)));
}

/** Some rows of a table. */
export function takeTable(table: Table, rows: readonly number[]): Table {
  const [references, predictions, weights] = [table.references, table.predictions, table.weights]
    .map((grid) => grid && takeRows(grid, rows));
  return { references: references!, predictions: predictions!, weights, keys: [], condensed: table.condensed };
}

/** The same rows with each weight squared. */
export function squareWeights(table: Table): Table {
  const weights = table.weights!, at = (row: number): number => toNumber(weights.at(row, 0)) ** 2;
  const squared = makeGrid(
    { ...weights, at: (row) => isNull(weights.at(row, 0)) ? null : at(row) },
    (start, end, out) => {
      const values = weights.numbers(start, end);
      for (let i = 0; i < out.length; i++) out[i] = values[i]! * values[i]!;
    },
  );
  return { ...table, weights: squared };
}

const argumentOf = (key: string): string => key === "rival" ? "predictions" : key;

/** The column names that an option gives, if that is what it gives. */
export function namesIn(value: unknown): string[] | undefined {
  if (typeof value === "string") return [value];
  return Array.isArray(value) && value.length > 0 && value.every((name) => typeof name === "string")
    ? value
    : undefined;
}

function buildTable(input: TableInput, source?: Source): Table {
  const [references, predictions, rival, weights] = ARGUMENTS.map((key, index) => {
    if (index > 1 && isNull(input[key])) return undefined;
    const grid = toGrid(argumentOf(key), input[key], source);
    return input.rowName ? { ...grid, rowName: input.rowName } : grid;
  }) as [Grid, Grid, Grid?, Grid?];
  const keys = (input.by ?? []).map((name) => source!.values(name));

  const mismatch = (what: string, rows: number): void => {
    if (rows === references.rows) return;
    throw new TypeError(
      `Mismatch in the number of ${what} (${rows}) and references (${references.rows}). Give one of each per row.`,
    );
  };
  for (const grid of [predictions, rival]) if (grid) mismatch("predictions", grid.rows);
  if (weights) mismatch("`sample_weight` values", weights.rows);
  for (const key of keys) mismatch("rows in `data`", key.length);
  if (weights && weights.width > 1) {
    throw new TypeError(`\`sample_weight\` must have one number per row; got ${weights.width} columns.`);
  }
  return { references, predictions, rival, keys, weights: source?.repeats ?? weights, condensed: !!source?.repeats };
}

function toGrid(argument: string, value: unknown, source?: Source): Grid {
  const names = source && namesIn(value);
  if (names) {
    const repeated = new Set(names).size < names.length;
    if (repeated) throw new RangeError(`\`${argument}\` names a column twice. List each column once.`);
    const columns = names.map((name) => source.grid(argument, name));
    return typeof value === "string" ? columns[0]! : columnsGrid(argument, columns, names);
  }
  if (isList(value)) return listGrid(argument, value);
  if (isFrame(value)) return frameGrid(argument, value);
  if (isLazyFrame(value)) return frameGrid(argument, value.collectSync());
  if (isSeries(value)) return seriesGrid(argument, value);
  if (typeof value === "object" && value !== null && "dims" in value) {
    return tensorGrid(argument, value);
  }
  throw new TypeError(
    `\`${argument}\` must be an array, a typed array, a tensor, or a Polars Series or DataFrame; got ${show(value)}.` +
      (typeof value === "string" ? " To name a column, pass the table as `data`." : ""),
  );
}
