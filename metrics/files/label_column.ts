/** What a text column of labels holds, over all the rows seen so far, and how it becomes numbers or names. */
import { checkClassCount } from "../messages/limits.ts";
import { show } from "../messages/show.ts";
import { pl, type Series } from "./polars.ts";

/** A leading zero, as in 01, makes a name; so do more digits than a double holds. */
const WHOLE = /^[+-]?(0|[1-9]\d{0,14})([.,]0{1,2}|\.0*)?$/;
const FRACTION = /^[+-]?(\d*[.,]\d+(e[+-]?\d+)?|\d+e[+-]?\d+)$/i;
const MISSING = /^(na|n\/a|nan|<na>|null|none|nil|[+-]?inf(inity)?|#.*[!?a]|[-?.]|\\n)$/i;

export type Look = "whole" | "fraction" | "missing" | "text";

/** A label as a number, if it is whole or a boolean. NumPy writes 3 as 3.000000000000000000e+00. */
export function toWhole(label: string): number | undefined {
  const text = label.normalize("NFKC");
  if (/^(true|false)$/i.test(text)) return +/^t/i.test(text);
  if (WHOLE.test(text)) return Number(text.replace(",", ".")) + 0;
  return /^[+-]?\d\.\d+e[+-]\d+$/i.test(text) && Number.isSafeInteger(+text) ? +text + 0 : undefined;
}

export function lookOf(label: string): Look {
  return toWhole(label) !== undefined
    ? "whole"
    : FRACTION.test(label)
    ? "fraction"
    : MISSING.test(label)
    ? "missing"
    : "text";
}

export class LabelColumn {
  /** For each look, its first value and where that is. */
  readonly found: Partial<Record<Look, string>> = {};
  /** Each cell's label, by the cell as written. */
  readonly #labels = new Map<string, string | null>();

  constructor(readonly nulls: string[]) {}

  get labels(): Set<string> {
    return new Set([...this.#labels.values()].filter((label) => label !== null));
  }

  /** Takes in more rows. Once `enough` holds, the rest of them are passed over. */
  observe(column: Series, rowName: (row: number) => string, enough = (): boolean => false): void {
    if (enough()) return;
    for (const cell of column.dropNulls().unique(true).toArray() as string[]) {
      if (this.#labels.has(cell)) continue;
      const label = cell.trim().normalize("NFC"), empty = label === "" || this.nulls.includes(label);
      this.#labels.set(cell, empty ? null : label);
      checkClassCount(this.#labels.size, `The number of distinct values in the column ${show(column.name)}`);
      if (empty) continue;
      const place = (): string => rowName(Number(column.isIn([cell]).argTrue().get(0)));
      this.found[lookOf(label)] ??= `${show(label)} at ${place()}, column ${show(column.name)}`;
      if (enough()) return;
    }
  }

  /** The observed rows as text, or as integers. */
  convert(column: Series, text: boolean): Series {
    const cells = column.dropNulls().unique().toArray() as string[],
      labels = cells.map((cell) => this.#labels.get(cell)!);
    const values = text ? labels : labels.map((label) => label && String(toWhole(label)));
    const tidy = values.every((value, index) => value === cells[index]);
    const replaced = (): Series =>
      column.alias("cell").toFrame().select(pl.col("cell").replaceStrict(cells, values as string[])).getColumns()[0]!;
    return (tidy ? column : replaced()).cast(text ? pl.String : pl.Int64).alias(column.name);
  }
}
