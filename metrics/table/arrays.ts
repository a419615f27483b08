/** Grids over arrays, typed arrays, tensors and lists of columns. None of them copies its input. */
import { type Grid, holdsIntegers, isList, isNull, isTypedArray, makeGrid, scratch, toNumber } from "./grid.ts";
import { checkClassCount, checkLimit, MAX_TENSOR_CELLS } from "../messages/limits.ts";
import { show, showList } from "../messages/show.ts";

/** Stands for each value of a row of the wrong length, which is an error only if the row counts. */
export class RaggedRow {
  constructor(readonly found: unknown) {}
}

/** Writes `values[from..to)` to `out` from `at`, as `toNumber` would. */
function copyNumbers(values: ArrayLike<unknown>, from: number, to: number, out: Float64Array, at: number): void {
  if (values instanceof BigInt64Array || values instanceof BigUint64Array) {
    // Reading the two halves (little-endian) avoids making a bigint of each value.
    const halves = new Int32Array(values.buffer, values.byteOffset + 8 * from, 2 * (to - from));
    for (let i = 0; i < halves.length; i += 2) {
      const small = halves[i + 1] === 0 && halves[i]! >= 0;
      out[at++] = small ? halves[i]! : toNumber(values[from + i / 2]);
    }
  } else if (isTypedArray(values)) out.set(values.subarray(from, to), at);
  else for (let i = from; i < to; i++) out[at++] = toNumber(values[i]);
}

/** Copies from a plain array if every value is a 32-bit integer, and says whether that held. */
function copyPlainIntegers(values: unknown[], from: number, out: Int32Array): boolean {
  for (let i = 0; i < out.length; i++) {
    const value = values[from + i];
    if (typeof value !== "number" || (out[i] = value | 0) !== value) return false;
  }
  return true;
}

/** Values stored row by row: a vector, or a matrix if `columns` is given. */
export function flatGrid(argument: string, values: ArrayLike<unknown>, columns?: number): Grid {
  const width = columns ?? 1, ints = scratch(Int32Array);
  const at = (row: number, column: number): unknown => values[row * width + column];
  const grid = makeGrid(
    { argument, rows: values.length / width, width, matrix: columns !== undefined, at },
    (start, end, out) => copyNumbers(values, start * width, end * width, out, 0),
  );
  if (Array.isArray(values)) {
    const general = grid.integers.bind(grid);
    grid.integers = (start, end) => {
      const out = ints((end - start) * width);
      if (copyPlainIntegers(values, start * width, out)) return out;
      return typeof values[start * width] === "string" ? undefined : general(start, end);
    };
  }
  if (!isTypedArray(values)) return grid;
  if (values instanceof Float64Array) grid.numbers = (start, end) => values.subarray(start * width, end * width);
  if (values instanceof Int32Array) grid.integers = (start, end) => values.subarray(start * width, end * width);
  else if (holdsIntegers(values)) {
    grid.integers = (start, end) => {
      const out = ints((end - start) * width);
      out.set(values.subarray(start * width, end * width));
      return out;
    };
  }
  return { ...grid, flat: values };
}

/** An array of values or of rows, whichever its first entry that is not null shows it to be. */
export function listGrid(argument: string, list: ArrayLike<unknown>): Grid {
  const first = Array.isArray(list) ? list.find((value) => !isNull(value)) : undefined;
  if (!isList(first)) return flatGrid(argument, list);
  const width = checkWidth(argument, first.length);
  const fits = (row: unknown): row is ArrayLike<unknown> => isList(row) && row.length === width;
  const at = (index: number, column: number): unknown => {
    const row = list[index];
    return fits(row) ? row[column] : isNull(row) ? null : new RaggedRow(row);
  };
  return makeGrid({ argument, rows: list.length, width, matrix: true, at }, (start, end, out) => {
    for (let index = start, offset = 0; index < end; index++, offset += width) {
      const row = list[index];
      if (fits(row)) copyNumbers(row, 0, width, out, offset);
      else out.fill(NaN, offset, offset + width);
    }
  });
}

/** A tensor of one or two dimensions. */
export function tensorGrid(
  argument: string,
  { data, dims, type }: { data?: unknown; dims?: unknown; type?: unknown },
): Grid {
  if (type === "float16" && data instanceof Uint16Array) {
    throw new TypeError(`\`${argument}\` holds the raw bits of float16 values. Convert the tensor to float32 first.`);
  }
  const sizes = isList(dims) ? Array.from(dims, (size) => typeof size === "bigint" ? Number(size) : size) : [];
  const shape = isList(dims) ? `[${showList(sizes)}]` : show(dims);
  if (!isList(data) || sizes.length < 1 || sizes.length > 2 || !sizes.every((n) => Number.isInteger(n) && +n! >= 0)) {
    throw new TypeError(
      `\`${argument}\` as a tensor needs an array as \`data\` and \`dims\` of [rows, columns]; got ${show(data)} and ` +
        `${shape}. Flatten any leading dimensions into rows.`,
    );
  }
  const [rows, columns] = sizes as [number, number?], cells = rows * (columns ?? 1);
  checkLimit(cells, MAX_TENSOR_CELLS, `The size of \`${argument}\` by its \`dims\``, "Score it in batches.");
  if (columns !== undefined) checkWidth(argument, columns);
  if (cells === data.length) return flatGrid(argument, data, columns);
  throw new TypeError(
    `\`${argument}\` has \`dims\` of ${shape} but ${data.length} values in \`data\`; they must agree.`,
  );
}

/** A matrix whose columns are the given vectors. */
export function columnsGrid(argument: string, columns: Grid[], names: string[]): Grid {
  const width = checkWidth(argument, columns.length), nested = columns.findIndex((column) => column.matrix);
  if (nested >= 0) {
    throw new TypeError(
      `\`${argument}\` has the List column ${
        show(names[nested])
      } in a list of columns. Give its name alone, as a string.`,
    );
  }
  const at = (row: number, column: number): unknown => columns[column]!.at(row, 0);
  return makeGrid({ argument, rows: columns[0]!.rows, width, matrix: true, names, at }, (start, end, out) => {
    columns.forEach((column, j) => {
      const values = column.numbers(start, end);
      for (let i = 0; i < values.length; i++) out[i * width + j] = values[i]!;
    });
  });
}

function checkWidth(argument: string, width: number): number {
  if (width === 0) throw new TypeError(`\`${argument}\` has no columns. Each row needs one value per class.`);
  checkClassCount(width, `The number of columns of \`${argument}\``);
  return width;
}
