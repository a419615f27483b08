/** The one input path: whatever the caller passed becomes a raw table. */
import { attempt, isRefusal } from "../messages/refusals.ts";
import { show } from "../messages/show.ts";
import type { Naming } from "./grid.ts";
import { isFrame, isLazyFrame, isSeries } from "./polars.ts";
import { type Raw, rawColumns, rawList, rawTensor } from "./raw.ts";
import { rawFrame, rawSeries } from "./series.ts";
import { condenseSource, openSource, type Source, type Wanted } from "./source.ts";
import { isTensor, readTensor } from "./tensor.ts";
import { isList, isNull } from "./values.ts";

/** The rows of a call, unchecked. */
export interface TableInput {
  data?: unknown;
  references?: unknown;
  predictions?: unknown;
  sample_weight?: unknown;
  cluster?: unknown;
  /** A second model's predictions. */
  rival?: unknown;
  /** Columns to group by. */
  by?: string[];
  /** What messages call a row, if not "row N". */
  rowName?: (row: number) => string;
}

/** The inputs of a call, in the shapes that they were given in. */
export interface RawTable {
  references: Raw;
  predictions: Raw;
  weights?: Raw;
  /** Each row's cluster. `false` says that rows are independent, even tokens or pixels. */
  cluster?: Raw | false;
  /** A second model's predictions: where they are null, the row is dropped for this model too. */
  rival?: Raw;
  /** The values of each `by` column. */
  keys: ArrayLike<unknown>[];
  /** The weights say how many of the caller's rows each row stands for. */
  condensed: boolean;
  /** Rows that belong to no group, and so take no part. */
  isOmitted?: (row: number) => boolean;
}

const INPUT_KEYS = ["references", "predictions", "rival", "sample_weight"] as const;

/** Calls `use` with the table. If a condensed table is refused, the rows are read one by one to name the bad one. */
export function withTable<T>(input: TableInput, use: (table: RawTable) => T): T {
  if (isNull(input.data)) return use(buildTable(input));
  const wanted: Wanted = [];
  for (const key of INPUT_KEYS) {
    for (const name of namesIn(input[key]) ?? []) wanted.push([key === "rival" ? "predictions" : key, name]);
  }
  // Any list is the clusters themselves, so text ids are never taken for the names of columns.
  if (typeof input.cluster === "string") wanted.push(["cluster", input.cluster]);
  for (const name of input.by ?? []) wanted.push(["by", name]);

  const sides = [input.references, input.predictions, input.rival ?? input.predictions];
  const hasOwnRows = !isNull(input.sample_weight) || typeof input.cluster === "object" && input.cluster !== null;
  const mayBeLabels = !hasOwnRows && sides.every((side) => typeof side === "string");
  const condensed = mayBeLabels ? condenseSource(input.data, wanted) : undefined;
  if (condensed) {
    const result = attempt(() => use(buildTable(input, condensed)));
    if (!isRefusal(result)) return result;
  }
  return use(buildTable(input, openSource(input.data, wanted)));
}

/** The column names that an option gives, if that is what it gives. */
export function namesIn(value: unknown): string[] | undefined {
  if (typeof value === "string") return [value];
  const isNameList = Array.isArray(value) && value.length > 0 && value.every((name) => typeof name === "string");
  return isNameList ? value : undefined;
}

function buildTable(input: TableInput, source?: Source): RawTable {
  const { rowName = (row) => `row ${row}`, by = [] } = input;
  const read = (argument: string, value: unknown): Raw => toRaw({ argument, rowName }, value, source);
  const weights = source?.repeats ?? input.sample_weight;
  return {
    references: read("references", input.references),
    predictions: read("predictions", input.predictions),
    rival: isNull(input.rival) ? undefined : read("predictions", input.rival),
    weights: isNull(weights) ? undefined : read("sample_weight", weights),
    cluster: readCluster({ argument: "cluster", rowName }, input.cluster, source),
    keys: source ? by.map(source.values) : [],
    condensed: source?.repeats !== undefined,
  };
}

function readCluster(naming: Naming, value: unknown, source?: Source): Raw | false | undefined {
  if (isNull(value) || value === false) return value ?? undefined;
  return toRaw(naming, value, typeof value === "string" ? source : undefined);
}

function toRaw(naming: Naming, value: unknown, source?: Source): Raw {
  const { argument } = naming;
  if (source && typeof value === "string") return source.column(naming, value);
  const names = source && namesIn(value);
  if (source && names) {
    const isRepeated = new Set(names).size < names.length;
    if (isRepeated) throw new RangeError(`\`${argument}\` names a column twice. List each column once.`);
    return rawColumns(naming, names.map((name) => source.column(naming, name)), names);
  }
  if (isList(value)) return rawList(naming, value);
  if (isFrame(value)) return rawFrame(naming, value);
  if (isLazyFrame(value)) return rawFrame(naming, value.collectSync());
  if (isSeries(value)) return rawSeries(naming, value);
  if (isTensor(value)) return rawTensor(naming, readTensor(argument, value));
  throw new TypeError(
    `\`${argument}\` must be an array, a typed array, a tensor, or a Polars Series or DataFrame; got ${show(value)}.` +
      adviceFor(value),
  );
}

function adviceFor(value: unknown): string {
  if (typeof value === "string") return " To name a column, pass the table as `data`.";
  return value instanceof Promise ? " Await it first." : "";
}
