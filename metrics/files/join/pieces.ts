/** What the two ways to pair predictions with references in another file have in common. */
import type { Untyped } from "../scan_side.ts";
import type { Piece } from "../sheet.ts";
import type { ColumnType } from "../typing/convert.ts";
import type { Values } from "../values.ts";

export type Pieces = Iterable<Piece<Untyped>>;

/** Types a column once, however often it is asked for. */
export function remembered(column: Untyped): Untyped {
  let last: { type: ColumnType; values: Values } | undefined;
  return (type) => {
    const isSame = last?.type.kind === type.kind && last.type.naIsNull === type.naIsNull;
    if (!last || !isSame) last = { type, values: column(type) };
    return last.values;
  };
}

export function sideBySide(main: Piece<Untyped>, columns: Untyped[], rowName: (row: number) => string): Piece<Untyped> {
  return {
    ...main,
    columns: [...main.columns, ...columns],
    rowName: (row) => `${main.rowName(row)} (${rowName(row)})`,
  };
}
