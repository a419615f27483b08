/** The command line's own Polars. The library itself never loads one. */
export { default as pl } from "npm:nodejs-polars@0.25.2";
export type { DataFrame, LazyDataFrame, Series } from "npm:nodejs-polars@0.25.2";
