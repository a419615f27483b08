/**
 * Reads prediction files in a notebook or a script, as the command line reads them.
 *
 * ```ts
 * import { readTable } from "@balanced/metrics/files";
 *
 * const data = readTable("notebooks/data/digits.csv");
 * ```
 *
 * It loads Polars, so it needs `--allow-read --allow-ffi --allow-env --allow-sys`.
 *
 * @module
 */
export { type NpyTensor, readNpy, type ReadNpyOptions } from "./read_npy.ts";
export { readTable, type ReadTableOptions } from "./read_table.ts";
