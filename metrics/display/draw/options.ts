/** The options of charts, and their checks. */
import { printable } from "../../messages/show.ts";
import { type Check, flag, numeric, oneOf, refuse, text } from "../../options/checks.ts";
import { checkKeys } from "../../options/keys.ts";

/** The options of every chart. */
export interface ChartOptions {
  /** Replaces the title. */
  title?: string | null;
  /** Replaces the lines under the title; `false` for none. */
  subtitle?: string | false | null;
  /** `false` removes the warnings and omissions under the chart, for a figure whose caption states them. */
  notes?: boolean | null;
  /** The width of the plot in pixels, without its axes and titles. */
  width?: number | null;
  /** The height of the plot in pixels, without its axes and titles. */
  height?: number | null;
  /** The size of labels in pixels (default 11). Titles and spacing follow it. */
  font_size?: number | null;
}

/** The options of a chart of bars. */
export interface BarChartOptions extends ChartOptions {
  /** The order of the bars: the result's own, the lowest score first, or the largest support first. */
  sort?: "class" | "score" | "support" | null;
}

export type Sort = NonNullable<BarChartOptions["sort"]>;

/** A chart's options once they are checked. What is undefined is left to the chart. */
export interface Look {
  title?: string;
  subtitle?: string[];
  notes: boolean;
  width: number;
  height?: number;
  fontSize: number;
  sort?: Sort;
}

const KEYS = ["title", "subtitle", "notes", "width", "height", "font_size"];
const DEFAULT_WIDTH = 440;
const DEFAULT_FONT_SIZE = 11;

const pixels = numeric("a number of pixels from 20 to 5000", (value) => value >= 20 && value <= 5000);
const fontPixels = numeric("a number of pixels from 4 to 72", (value) => value >= 4 && value <= 72);
const line: Check<string> = (value, name) => printable(text(value, name));
const lines: Check<string[]> = (value, name) => {
  if (value === false) return [];
  if (typeof value !== "string") return refuse(name, "text, or false for none", value, false);
  return value.split("\n").map(printable);
};

/** Checks an option that may be left out. */
export function optional<T>(check: Check<T>, value: unknown, name: string): T | undefined {
  return value === undefined || value === null ? undefined : check(value, name);
}

/** Checks the options that charts share. `others` are the further keys that this chart takes. */
export function readLook(caller: string, options: unknown, others: string[] = []): Look {
  const given = checkKeys(caller, options ?? {}, [...KEYS, ...others]);
  return {
    title: optional(line, given.title, "title"),
    subtitle: optional(lines, given.subtitle, "subtitle"),
    notes: optional(flag, given.notes, "notes") ?? true,
    width: optional(pixels, given.width, "width") ?? DEFAULT_WIDTH,
    height: optional(pixels, given.height, "height"),
    fontSize: optional(fontPixels, given.font_size, "font_size") ?? DEFAULT_FONT_SIZE,
    sort: optional(oneOf("class", "score", "support"), given.sort, "sort"),
  };
}
