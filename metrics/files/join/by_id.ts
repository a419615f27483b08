/** Pairs each prediction with the reference that has its id. */
import { checkLimit } from "../../messages/limits.ts";
import { plural, showList } from "../../messages/show.ts";
import { MOST_IDS } from "../limits.ts";
import type { Untyped } from "../scan_side.ts";
import type { Piece } from "../sheet.ts";
import { toWhole } from "../typing/cell.ts";
import { joinRows, plainValues, takeRows } from "../values.ts";
import { type Pieces, remembered, sideBySide } from "./pieces.ts";

type Id = string | number;

/** The ids in a piece's first column. 7, 7.0 and "7" are one id, since each file has its own types. */
function idsOf({ columns: [column], rowName }: Piece<Untyped>): Id[] {
  const values = column?.({ kind: "text", naIsNull: false }) ?? { data: [], dims: [0] };
  return plainValues(values).map((value, row) => {
    if (value === null) throw new TypeError(`\`id\` has a missing value at ${rowName(row)}. Give every row an id.`);
    const text = value instanceof Date ? value.toISOString() : String(value);
    return toWhole(text) ?? text;
  });
}

/** Ids that are at fault in one way: how many, and the first few. */
class Faulty {
  count = 0;
  readonly #examples: Id[] = [];

  constructor(readonly fault: string) {}

  add(id: Id): void {
    this.count++;
    if (this.#examples.length < 3 && !this.#examples.includes(id)) this.#examples.push(id);
  }

  toString(): string {
    return `${plural(this.count, "id")} ${this.fault} (${this.count > 1 ? "such as " : ""}${showList(this.#examples)})`;
  }
}

/** Each piece has the columns of `main`, then those of `references`, which are held whole. Ids come first in both. */
export function* joinById(main: Pieces, references: Pieces): Generator<Piece<Untyped>> {
  const missing = new Faulty("with no prediction");
  const extra = new Faulty("with no reference");
  const repeated = new Faulty("repeated in the predictions");
  const repeatedTruth = new Faulty("repeated in the references");
  const faults = (): Faulty[] => [missing, extra, repeated, repeatedTruth].filter(({ count }) => count > 0);

  const { rowsById, whole } = holdReferences(references, repeatedTruth);
  const isPaired = new Uint8Array(whole.rows);
  for (const piece of main) {
    const rows = idsOf(piece).map((id) => {
      const row = rowsById.get(id) ?? -1;
      if (row < 0) extra.add(id);
      else if (isPaired[row]) repeated.add(id);
      else isPaired[row] = 1;
      return row;
    });
    if (faults().length > 0) continue;
    const columns = whole.columns.map((column): Untyped => (type) => takeRows(column(type), rows));
    yield sideBySide(piece, columns, (row) => whole.rowName(rows[row] ?? 0));
  }
  for (const [id, row] of rowsById) if (!isPaired[row]) missing.add(id);
  if (faults().length === 0) return;
  throw new RangeError(`The rows do not pair up by \`id\`: ${faults().join("; ")}. Give each id one row in each file.`);
}

function holdReferences(references: Pieces, repeated: Faulty): { rowsById: Map<Id, number>; whole: Piece<Untyped> } {
  const rowsById = new Map<Id, number>();
  const pieces: (Piece<Untyped> & { firstRow: number })[] = [];
  let rows = 0;
  for (const piece of references) {
    checkLimit(rows + piece.rows, MOST_IDS, "The number of ids", "Sort both files alike, and leave out `id`.");
    pieces.push({ ...piece, firstRow: rows });
    for (const id of idsOf(piece)) {
      if (rowsById.has(id)) repeated.add(id);
      else rowsById.set(id, rows);
      rows++;
    }
  }
  const columns = (pieces[0]?.columns ?? []).map((_, index) =>
    remembered((type) => joinRows(pieces.flatMap((piece) => piece.columns[index]?.(type) ?? []), "the references"))
  );
  const rowName = (row: number): string => {
    const piece = pieces.findLast(({ firstRow }) => firstRow <= row);
    return piece?.rowName(row - piece.firstRow) ?? "";
  };
  return { rowsById, whole: { columns, rows, rowName, done: 1 } };
}
