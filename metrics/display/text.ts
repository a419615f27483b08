/** Numbers, names and tables as plain text. */
import { printable } from "../messages/show.ts";

const WIDE = /[\p{sc=Han}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u30ff\uff01-\uff60]/u;
const LONGEST_NAME = 60;

/** The key under which `console.log` finds an object's text, in Deno and Node. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/** The key under which a Deno notebook finds an object's output. */
export const DISPLAY: unique symbol = Symbol.for("Jupyter.display");

export function formatRate(value: number): string {
  return Number.isNaN(value) ? "n/a" : value.toFixed(3);
}

export function formatRange(lower: number, upper: number): string {
  return Number.isNaN(lower) ? "n/a" : `${formatRate(lower)} to ${formatRate(upper)}`;
}

export function formatCount(value: number): string {
  return value.toLocaleString("en-US", value < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 });
}

export function formatLevel(level: number): string {
  return `${+(100 * level).toPrecision(10)}%`;
}

/** A class or a group key, safe to print. A very long one loses its middle, since names often differ at the end. */
export function formatName(value: unknown): string {
  const characters = [...value instanceof Date ? value.toISOString().replace("T00:00:00.000Z", "") : String(value)];
  if (characters.length > LONGEST_NAME) characters.splice(LONGEST_NAME - 21, characters.length - LONGEST_NAME + 1, "…");
  return printable(characters.join("")) || '""';
}

/** The columns that text takes in a terminal. */
function widthOf(text: string): number {
  return [...text].reduce((width, each) => width + (/[\p{M}\p{Cf}]/u.test(each) ? 0 : WIDE.test(each) ? 2 : 1), 0);
}

/** Aligned columns: the first to the left, the rest to the right. An empty row is a blank line. */
export function textTable(rows: string[][]): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, j) => widths[j] = Math.max(widths[j] ?? 0, widthOf(cell)));
  const pad = (cell: string, j: number): string => {
    const space = " ".repeat(widths[j]! - widthOf(cell));
    return j === 0 ? cell + space : space + cell;
  };
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}
