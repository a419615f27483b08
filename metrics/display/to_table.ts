import { show } from "../messages/show.ts";
import { numeric } from "../options/checks.ts";
import { checkKeys } from "../options/keys.ts";
import { optional } from "./draw/options.ts";
import { isFields } from "./groups.ts";
import { layOut } from "./tabulate/arrange.ts";
import { type TableForms, tableForms } from "./tabulate/forms.ts";
import { recordsOf, type TableValue } from "./tabulate/frame.ts";
import { isConfusion, isList, isRecords, readFrame } from "./tabulate/shapes.ts";

/** Options for {@linkcode toTable}. */
export interface TableOptions {
  /** The decimals of a rate (default 3). Records are never rounded. */
  digits?: number | null;
}

/** A result as a table. As the last value of a notebook cell it draws itself; `console.log` prints it aligned. */
export interface ResultTable extends TableForms {
  /** A plain record for each class, cell, threshold or group, as `pl.readRecords` takes them. */
  toRecords(): Record<string, TableValue>[];
}

const checkDigits = numeric(
  "a whole number from 0 to 17",
  (value) => Number.isInteger(value) && value >= 0 && value <= 17,
);

/**
 * Any result as a table, with its class names and warnings, for a notebook, a terminal, Markdown, LaTeX or Polars.
 * Several results under their names, as in `{ baseline, tuned }`, get a row each.
 *
 * @example
 * ```ts
 * import { confusionMatrix, toTable } from "@balanced/metrics";
 * import { assertEquals, assertStringIncludes } from "@std/assert";
 *
 * const table = toTable(confusionMatrix({ references: ["cat", "cat", "dog"], predictions: ["cat", "dog", "dog"] }));
 * assertStringIncludes(table.toLatex(), "true / predicted & cat & dog");
 * assertEquals(table.toRecords()[1], { reference: "cat", prediction: "dog", count: 1 });
 * ```
 */
export function toTable(result: number | object, options?: TableOptions): ResultTable {
  const given = checkKeys("toTable", options ?? {}, ["digits"]);
  const digits = optional(checkDigits, given.digits, "digits") ?? 3;
  if (!isResult(result)) {
    throw new TypeError(
      `toTable takes a metric's result: a number, a list of numbers or of records, or an object of them; got ` +
        `${show(result)}. For an accumulator pass \`compute()\`, and for a Polars frame \`toRecords()\`.`,
    );
  }
  const forms = tableForms((_, maxRows) => layOut(result, maxRows, digits));
  return { ...forms, toRecords: () => recordsOf(readFrame(result)) };
}

function isResult(value: unknown): boolean {
  if (typeof value === "number" || isConfusion(value)) return true;
  if (Array.isArray(value)) return (isList(value) || isRecords(value)) && value.length > 0;
  if (!isFields(value)) return false;
  const fields = Object.values(value);
  const holdsMethods = fields.some((field) => typeof field === "function");
  return !holdsMethods && readFrame(value).length > 0;
}
