/** Reads the fields of a side, file after file, as pieces that can be given their types later. */
import { show } from "../messages/show.ts";
import { Cells } from "./cells.ts";
import type { File } from "./file.ts";
import { openSheet } from "./formats/open.ts";
import { ColumnIndex } from "./names.ts";
import type { Piece, Sheet } from "./sheet.ts";
import { blameFile, type Field, type Side } from "./side.ts";
import { type ColumnType, convert } from "./typing/convert.ts";
import { UnitsCheck } from "./typing/first_row.ts";
import type { Scan, TextColumn } from "./typing/text_column.ts";
import type { Values } from "./values.ts";

/** A piece of a column, once its type is known. A column that came typed stays as it is. */
export type Untyped = (type: ColumnType) => Values;

/** A field, with what follows it through text files. */
export interface Tracked extends Field {
  column: TextColumn;
}

export interface ScanRules {
  /** Whether messages must say which file they mean. */
  severalFiles: boolean;
  refusesUnits: boolean;
}

/** Each piece has a column for each field. */
export function* scanSide(side: Side, fields: Tracked[], rules: ScanRules): Generator<Piece<Untyped>> {
  for (const [index, file] of side.files.entries()) {
    try {
      const sheet = index === 0 ? side.firstSheet : openSheet(file, side.sought, side.options);
      const positions = index === 0 ? fields.map(({ position }) => position) : locate(side, sheet, fields);
      for (const piece of scanFile(file, sheet, positions, fields, rules)) {
        yield { ...piece, done: (index + piece.done) / side.files.length };
      }
    } catch (error) {
      throw blameFile(error, file, rules.severalFiles);
    }
  }
}

/** A later file may have its columns in another order, but no more of those that a pattern stands for. */
function locate(side: Side, sheet: Sheet, fields: Field[]): number[] {
  const index = new ColumnIndex(sheet.names);
  const positions = fields.map((field) => field.isMadeUp ? field.position : index.require(field));
  for (const [pattern, count] of side.patterns) {
    if (index.match(pattern).length === count) continue;
    throw new RangeError(
      `${show(pattern)} fits more columns than in the first file. Give every file the same columns.`,
    );
  }
  return positions;
}

function* scanFile(
  file: File,
  sheet: Sheet,
  positions: number[],
  fields: Tracked[],
  { severalFiles, refusesUnits }: ScanRules,
): Generator<Piece<Untyped>> {
  const distinct = [...new Set(positions)];
  const places = new Map(distinct.map((position, place) => [position, place]));
  const units = refusesUnits && file.format === "csv" ? new UnitsCheck() : undefined;
  for (const piece of sheet.read(distinct)) {
    const rowName = severalFiles ? (row: number) => `${piece.rowName(row)} of ${show(file.name)}` : piece.rowName;
    const labels: Scan[] = [];
    const columns = fields.map(({ column }, index): Untyped => {
      const raw = piece.columns[places.get(positions[index] ?? -1) ?? -1];
      if (raw === undefined) throw new Error(`The column ${show(column.name)} was not read.`);
      if (!(raw instanceof Cells)) return () => raw;
      const scan = column.scan(raw, rowName);
      if (column.labels) labels.push(scan);
      return (type) => convert(column, scan, type);
    });
    units?.add(labels, piece.rows);
    yield { ...piece, columns, rowName };
  }
  units?.finish();
}
