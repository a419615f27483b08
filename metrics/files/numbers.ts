/** Reads a text column as numbers, with a decimal point or a decimal comma. */
import { show } from "../messages/show.ts";
import { pl, type Series } from "./polars.ts";

/** Could as well be thousands: 1,234 or 1.234. */
const GROUPED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

export interface NumberRules {
  /** The decimal mark, if it was given. */
  decimal?: string;
  separator: string;
  nulls: string[];
  /** For each column, the mark that it is known to use. */
  marks: Map<string, string>;
  rowName(row: number): string;
}

export function readNumbers(column: Series, rules: NumberRules): Series {
  let numbers = column.cast(pl.Float64), text = column;
  const plain = numbers.nullCount() === column.nullCount() && rules.nulls.length === 0;
  if (!plain || rules.decimal === ",") {
    const cell = pl.col("cell").str.strip(), lower = cell.str.toLowerCase();
    const cleaned = pl.when(cell.isIn(["", ...rules.nulls])).then(pl.lit(null))
      .when(lower.eq(pl.lit("true"))).then(pl.lit("1")).when(lower.eq(pl.lit("false"))).then(pl.lit("0")).otherwise(
        cell,
      );
    text = column.alias("cell").toFrame().select(cleaned.alias("cell")).getColumns()[0]!;
    const grouping = rules.decimal === "," ? "\\." : ",";
    const grouped = pl.col("cell").str.contains(`^[+-]?[1-9]\\d{0,2}(${grouping}\\d{3})+([^${grouping}]\\d*)?$`);
    const bare = rules.decimal
      ? pl.when(grouped).then(pl.col("cell").str.replaceAll(grouping, "")).otherwise(pl.col("cell"))
      : pl.col("cell");
    const pointed = rules.decimal === "." ? bare : bare.str.replace(",", ".");
    numbers = text.toFrame().select(pointed.alias("cell")).getColumns()[0]!.cast(pl.Float64);
  }
  const at = (row: number): string => `${show(column.get(row))} at ${rules.rowName(row)}, column ${show(column.name)}`;
  if (numbers.nullCount() > text.nullCount()) {
    const row = Number(numbers.isNull().neq(text.isNull()).argTrue().get(0));
    throw new TypeError(
      `${
        at(row)
      } is not a number. Correct it; or pass --null-values if it means "missing", or --decimal if it groups thousands.`,
    );
  }
  if (!rules.decimal) checkMarks(text, column.name, rules, at);
  return numbers.alias(column.name);
}

/** Refuses a column that mixes the two marks, or whose every mark may group thousands. */
function checkMarks(text: Series, name: string, { marks, separator }: NumberRules, at: (row: number) => string): void {
  const frame = text.alias("cell").toFrame().withRowIndex("row");
  for (const mark of [".", ","]) {
    const marked = frame.filter(pl.col("cell").str.contains(`[${mark}]`));
    if (marked.height === 0) continue;
    const first = at(Number(marked.getColumn("row").get(0))), wayOut = "Pass --decimal comma or --decimal point.";
    if ((marks.get(name) ?? mark) !== mark) {
      throw new TypeError(`${first} has another decimal mark than other rows. ${wayOut}`);
    }
    const usual = marks.has(name) || (mark === ",") === (separator === ";");
    if (!usual && marked.filter(pl.col("cell").str.contains(GROUPED.source).not()).height === 0) {
      throw new TypeError(`${first} is ambiguous: its ${show(mark)} may mark decimals or thousands. ${wayOut}`);
    }
    marks.set(name, mark);
  }
}
