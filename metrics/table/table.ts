/** A table whose rows are settled: grids of equal length, with a label or a row of labels for each. */
import type { Grid } from "./grid.ts";
import { squareValues, takeRows } from "./views.ts";

export interface Table {
  references: Grid;
  predictions: Grid;
  weights?: Grid;
  /** A second model's predictions: where they are null, the row is dropped for this model too. */
  rival?: Grid;
  /** Each row's cluster. `false` says that rows are independent, even tokens or pixels. */
  cluster?: Grid | false;
  /** The weights say how many of the caller's rows each row stands for. */
  condensed: boolean;
  /** Rows that belong to no group, and so take no part. */
  isOmitted?: (row: number) => boolean;
  /** Where rows are tokens or pixels, the caller's row that each came from. */
  outerRow?: (row: number) => number;
}

/** Some rows of a table. */
export function takeTable(table: Table, rows: Uint32Array): Table {
  const { references, predictions, weights, cluster, condensed, outerRow } = table;
  return {
    references: takeRows(references, rows),
    predictions: takeRows(predictions, rows),
    weights: weights && takeRows(weights, rows),
    cluster: cluster && takeRows(cluster, rows),
    condensed,
    outerRow: outerRow && ((row) => outerRow(rows[row] ?? NaN)),
  };
}

/** The same rows with each weight squared. */
export function squareWeights(table: Table): Table {
  return { ...table, weights: table.weights && squareValues(table.weights) };
}
