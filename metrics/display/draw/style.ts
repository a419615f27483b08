/** The colours, and the pieces of Vega-Lite, that charts share. */
import { textWidth } from "./measure.ts";
import type { Look } from "./options.ts";

/** A Vega-Lite spec or a part of one. */
export type Spec = Record<string, unknown>;

/** Okabe and Ito's colours, which stay apart with any kind of colour blindness. */
export const COLORS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000", "#f0e442"];
export const INK = "#222222";
export const MUTED = "#555555";

/** The most points that a chart draws, which keeps a notebook cell under 1 MB. */
export const MOST_POINTS = 2000;

/** Whether numbers that had to shrink to `size` can still be read. */
export function isLegible(size: number, { fontSize }: Look): boolean {
  return size >= Math.min(fontSize, 6);
}

export function titleSize(fontSize: number): number {
  return Math.round(1.27 * fontSize);
}

/** Every colour is set, because a notebook's dark theme makes white whatever text a spec leaves to it. */
export function styleFor(fontSize: number): Spec {
  const guide = {
    labelColor: INK,
    labelFontSize: fontSize,
    labelLimit: 0,
    titleColor: INK,
    titleFontSize: fontSize,
    titleFontWeight: "normal",
    titleLimit: 0,
  };
  return {
    // These four have the same widths, which are those that `textWidth` knows.
    font: "Helvetica, Arial, Liberation Sans, Arimo, sans-serif",
    aria: false,
    view: { stroke: null },
    concat: { spacing: 1.5 * fontSize },
    title: {
      anchor: "start",
      frame: "bounds",
      offset: fontSize,
      color: INK,
      fontSize: titleSize(fontSize),
      subtitleColor: MUTED,
      subtitleFontSize: fontSize,
      subtitleLineHeight: 1.3 * fontSize,
      subtitlePadding: 0.4 * fontSize,
    },
    // Vega would otherwise put an axis title no further than 200 px out, on top of longer names.
    axis: { ...guide, maxExtent: 5000, gridColor: "#e8e8e8", domainColor: "#bbbbbb", tickColor: "#bbbbbb" },
    legend: { ...guide, orient: "top", offset: fontSize, symbolOpacity: 1, symbolSize: fontSize ** 2 },
    text: { color: INK, fontSize },
  };
}

/**
 * An axis or legend that shows the names in the parameter `name`. Marks carry positions, never users' text, which
 * Vega would use as object keys.
 */
export function named(name: string): Spec {
  return { labelExpr: `${name}[datum.value]`, title: null };
}

/** An axis with a name for every band. Where the bands are narrow the names shrink, and none is dropped. */
export function nameAxis(name: string, band: number, { fontSize }: Look): Spec {
  const labelFontSize = Math.min(fontSize, band);
  return { ...named(name), labelFontSize, labelOverlap: false, ticks: false, labelPadding: fontSize / 2 };
}

/** An axis of numbers that is `length` pixels long, with as many ticks as its labels leave room for. */
export function numberAxis(length: number, { fontSize }: Look): Spec {
  return { tickCount: Math.max(2, Math.min(8, Math.floor(length / (4 * fontSize)))) };
}

/** A horizontal log axis with ticks at round numbers. */
export function logAxis(low: number, high: number, { width, fontSize }: Look): Spec {
  const room = Math.max(2, Math.floor(width / (4.5 * fontSize)));
  const first = Math.floor(Math.log10(low));
  const powers = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, step) => first + step);
  const ticksAt = (digits: number[]): number[] =>
    powers.flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
      .filter((value) => value >= low && value <= high);
  const fitting = [[1, 2, 3, 4, 5, 6, 8], [1, 2, 5], [1, 3]].map(ticksAt).find((ticks) => ticks.length <= room);
  const decades = ticksAt([1]);
  const stride = Math.ceil(decades.length / room);
  const values = fitting ?? decades.filter((_, index) => (decades.length - 1 - index) % stride === 0);
  const labelExpr = "format(datum.value, datum.value < 0.0001 ? '~e' : ',~f')";
  return { ...values.length > 0 && { values }, labelExpr };
}

/** How many of a legend's entries fit side by side. */
export function legendColumns(names: string[], { width, fontSize }: Look): number {
  const widths = names.map((name) => textWidth(name, fontSize) + 3 * fontSize);
  const fitsOneLine = widths.reduce((total, each) => total + each, 0) <= width;
  return fitsOneLine ? names.length : Math.max(1, Math.floor(width / Math.max(...widths)));
}

/** Tooltip lines, from each field to what it is called. */
export function tooltip(titles: Record<string, string>): Spec[] {
  return Object.entries(titles).map(([field, title]) => ({ field, title, type: "nominal" }));
}
