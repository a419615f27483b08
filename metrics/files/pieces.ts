/** Reads a file of any format as a series of frames of bounded size, holding just the wanted columns. */
import { Buffer } from "node:buffer";
import { show } from "../messages/show.ts";
import { detectDialect, type Dialect, findColumn, splitRecord } from "./dialect.ts";
import { type File, readText, wholeFile } from "./file.ts";
import { lookOf } from "./label_column.ts";
import { type DataFrame, type LazyDataFrame, pl } from "./polars.ts";
import { checkRecords } from "./records.ts";
import type { Request } from "../cli/request.ts";
import type { Typing } from "./typing.ts";

/** Values of a Parquet file that are read at once. */
const PIECE_CELLS = 4_000_000;
const LONGEST_RECORD = 2 ** 26;

export interface Piece {
  /** The wanted columns, under the names that the flags gave them. */
  data: DataFrame | LazyDataFrame;
  rows: number;
  rowName(row: number): string;
  /** The share of the file that has been read. */
  done: number;
}

export function* readPieces(file: File, request: Request, typing: Typing, pieceBytes?: number): Generator<Piece> {
  if (file.format === "csv") return yield* csvPieces(file, request, typing, pieceBytes);
  if (file.format === "json lines") return yield* jsonPieces(file, request, pieceBytes);
  if (file.format === "parquet" && !file.bytes) {
    return yield* slices(pl.scanParquet(file.name, { glob: false, hivePartitioning: false }), request);
  }
  const read = {
    "parquet": () => pl.readParquet(wholeFile(file)),
    "arrow": () => pl.readIPC(wholeFile(file)),
    "arrow stream": () => pl.readIPCStream(wholeFile(file)),
    "json": () => readJson(Array.from(readText(file), ({ text }) => text).join(""), "json"),
  };
  yield* slices(read[file.format]().lazy(), request);
}

/** Each wanted name once, with its position among a file's columns. */
function locate(names: string[], { wanted }: Request): [name: string, position: number][] {
  return [...new Map(wanted.map((column) => [column[1], findColumn(names, column)]))];
}

function project(frame: LazyDataFrame, request: Request): LazyDataFrame {
  return frame.select(...locate(frame.columns, request).map(([name, position]) => pl.nth(position).alias(name)));
}

function* slices(frame: LazyDataFrame, request: Request): Generator<Piece> {
  const total = Number(frame.select(pl.len()).collectSync().getColumns()[0]!.get(0)), data = project(frame, request);
  const cells = data.head(1).collectSync().getColumns().map((column) => [column.toArray()[0]].flat().length);
  const step = Math.ceil(PIECE_CELLS / Math.max(2, cells.reduce((a, b) => a + b)));
  for (let start = 0; start < total; start += step) {
    const rows = Math.min(step, total - start);
    yield {
      data: data.slice(start, rows),
      rows,
      rowName: (row) => `row ${start + row + 1}`,
      done: (start + rows) / total,
    };
  }
}

function readJson(text: string, format: "json" | "lines"): DataFrame {
  return pl.readJSON(Buffer.from(text), { format, inferSchemaLength: 2 ** 30 });
}

function* jsonPieces(file: File, request: Request, pieceBytes?: number): Generator<Piece> {
  let before = 0;
  for (const { text, done } of readText(file, pieceBytes)) {
    const all = text.slice(0, -1).split("\n"), first = before + 1;
    const filled = all.flatMap((line, index) => line.trim() === "" ? [] : [index]);
    const rowName = (row: number): string => `line ${first + filled[row]!}`;
    before += all.length;
    if (filled.length === 0) continue;
    let frame: DataFrame;
    try {
      frame = readJson(text, "lines");
    } catch (error) {
      const bad = filled.findIndex((index) => !isJson(all[index]!));
      throw bad < 0 ? error : new TypeError(`The JSON at ${rowName(bad)} is not valid: ${show(all[filled[bad]!])}.`);
    }
    yield { data: project(frame.lazy(), request), rows: filled.length, rowName, done };
  }
}

function isJson(line: string): boolean {
  try {
    return typeof JSON.parse(line) === "object";
  } catch {
    return false;
  }
}

function* csvPieces(file: File, request: Request, typing: Typing, pieceBytes?: number): Generator<Piece> {
  let dialect: Dialect | undefined, columns: [string, number][] = [], header = "", rest = "", line = 1;
  for (const { text, done } of readText(file, pieceBytes)) {
    rest += text;
    if (!dialect) {
      if (rest.length < 2 ** 16 && done < 1) continue;
      dialect = detectDialect(rest, request.wanted, request.separator);
      columns = locate(dialect.names, request);
      header = rest.slice(dialect.start, dialect.end);
      line = rest.slice(0, dialect.end).split("\n").length;
      rest = rest.slice(dialect.end);
      if (!request.textLabels) refuseUnits(rest, dialect, line);
    }
    const { body, lines, ...left } = checkRecords(rest, line, dialect, header);
    ({ rest, line } = left);
    if (rest.length > (done < 1 ? LONGEST_RECORD : 0)) throw new TypeError(`A quote in line ${line} is never closed.`);
    if (lines.length === 0) continue;

    const names = [...new Set(columns.map(([, position]) => `column_${position + 1}`))];
    const options = { hasHeader: false, inferSchemaLength: 0, sep: dialect.separator, columns: names, rechunk: true };
    const frame = pl.readCSV(Buffer.from(body), options), rowName = (row: number): string => `line ${lines[row]}`;
    const cells = columns.map(([name, position]) => frame.getColumn(`column_${position + 1}`).alias(name));
    yield { data: pl.DataFrame(typing.convert(cells, dialect.separator, rowName)), rows: lines.length, rowName, done };
  }
}

/** Refuses a first row with words in every column that otherwise holds numbers: it would pass for a class. */
function refuseUnits(text: string, { separator }: Dialect, line: number): void {
  const rows: string[][] = [];
  for (let at = 0; at < text.length && rows.length < 1000;) {
    const { fields, end = Infinity } = splitRecord(text, at, separator) ?? {};
    if (fields && (rows.length === 0 || fields.join("").trim())) rows.push(fields.map((field) => field.trim()));
    at = end;
  }
  const [first = [], ...others] = rows, numeric = (cell = ""): boolean => /whole|fraction/.test(lookOf(cell));
  const heads = first.filter((_, column) => others.every((row) => numeric(row[column])));
  const word = heads.find((cell) => lookOf(cell) === "text" && !/^\d*$/.test(cell));
  if (others.length < 10 || heads.some(numeric) || word === undefined) return;
  throw new TypeError(
    `Line ${line} has ${show(word)} where the rows below have numbers, like a row of units or a second header. ` +
      "Remove it, or pass --text-labels if it is data.",
  );
}
