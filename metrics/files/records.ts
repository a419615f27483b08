/**
 * Checks a text table's rows before Polars parses them. Polars pads a short row and cuts a long one without a word,
 * reads a blank line as nulls, and knows no line numbers.
 */
import { show } from "../messages/show.ts";
import { type Dialect, splitRecord } from "./dialect.ts";

const NEWLINE = 10, SPACE = 32, QUOTE = 34;

export interface Records {
  /** The rows that are not blank, as standard CSV. */
  body: string;
  /** The line of the file on which each starts. */
  lines: number[];
  /** What is left over: a record whose quote is still open, and its line. */
  rest: string;
  line: number;
}

/** `header` is the header's text, and `line` the line on which `text` starts. */
export function checkRecords(text: string, line: number, { separator, names }: Dialect, header: string): Records {
  const code = separator.charCodeAt(0), kept: string[] = [], lines: number[] = [];
  let start = 0, run = 0;
  const replace = (end: number, record: string): void => {
    kept.push(text.slice(run, start), record);
    run = end;
  };
  while (start < text.length) {
    let end = start, count = 1, filled = false, quoted = false;
    for (let next; (next = text.charCodeAt(end++)) !== NEWLINE;) {
      if (next === code) count++;
      else if (next > SPACE) filled = true;
      quoted ||= next === QUOTE;
    }
    let breaks = 1;
    if (quoted || filled && count !== names.length) {
      const record = splitRecord(text, start, separator);
      if (!record) break;
      end = record.end;
      filled = record.fields.some((field) => field.trim() !== "");
      for (const field of record.fields) if (field.includes("\n")) breaks += field.split("\n").length - 1;
      // Requoted, because Polars fails on a space before a quote and on a quote inside a bare field.
      const fields = filled ? fitFields(record.fields, names, line, text.slice(start, end - 1)) : [];
      if (filled) replace(end, `${fields.map((field) => `"${field.replaceAll('"', '""')}"`).join(separator)}\n`);
    }
    if (!filled) replace(end, "");
    else if (end - start === header.length && text.startsWith(header, start)) {
      throw new RangeError(`Line ${line} repeats the header. Remove it, or give the parts as separate files.`);
    } else lines.push(line);
    line += breaks;
    start = end;
  }
  return { body: kept.join("") + text.slice(run, start), lines, rest: text.slice(start), line };
}

/** A row may differ from the header only by empty fields at the end. */
function fitFields(fields: string[], names: string[], line: number, record: string): string[] {
  const extra = fields.length > names.length ? fields.slice(names.length) : names.slice(fields.length);
  if (extra.every((field) => field.trim() === "")) return names.map((_, index) => fields[index] ?? "");
  const advice = fields.length > names.length
    ? "Quote any value that holds the separator, such as a decimal comma, and name every column."
    : "Complete the row or remove it.";
  throw new TypeError(
    `Line ${line} is ragged: it has ${fields.length} fields and the header has ${names.length} (${
      show(record)
    }). ${advice}`,
  );
}
