/** What every chart is, and the style that they share. */
import { printable } from "../messages/show.ts";
import { text } from "../options/checks.ts";
import { checkKeys } from "../options/keys.ts";
import { DISPLAY, INSPECT, textTable } from "./text.ts";

/** A Vega-Lite spec or a part of one. */
export type Spec = Record<string, unknown>;

/** A chart. As the last value of a notebook cell it draws itself; `console.log` prints its numbers. */
export interface Chart {
  /** The Vega-Lite spec, data included. It compiles under Vega-Lite 5 and 6. */
  readonly spec: Record<string, unknown>;
  /** The chart as an SVG document. The first call loads Vega from npm. */
  toSVG(): Promise<string>;
  /** The chart's numbers as a text table. */
  toString(): string;
}

/** The options of every chart. */
export interface ChartOptions {
  /** Replaces the title. */
  title?: string | null;
}

/** Okabe and Ito's colours, which stay apart with any kind of colour blindness. */
export const COLORS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000", "#f0e442"];
export const INK = "#222222";
export const WIDTH = 440;

/** The most points that a chart draws, which keeps a notebook cell under 1 MB. */
export const MOST_POINTS = 2000;

const STYLE: Spec = {
  font: "Helvetica, Arial, sans-serif",
  aria: false,
  view: { stroke: null },
  title: { anchor: "start", fontSize: 14, color: INK, subtitleColor: "#555555", subtitleFontSize: 11, offset: 10 },
  axis: {
    labelFontSize: 11,
    labelLimit: 800,
    titleFontSize: 11,
    titleFontWeight: "normal",
    gridColor: "#e8e8e8",
    domainColor: "#bbbbbb",
    tickColor: "#bbbbbb",
  },
  legend: { orient: "top", labelFontSize: 11, labelLimit: 800, titleFontWeight: "normal", symbolOpacity: 1 },
};

/** Checks a chart's options, and gives its title. */
export function readTitle(caller: string, options: unknown, fallback: string, others: string[] = []): string {
  return printable(text(checkKeys(caller, options ?? {}, ["title", ...others]).title ?? fallback, "title"));
}

/**
 * An axis or legend that shows the names in the parameter `name`. Marks carry positions, never users' text, which
 * Vega would use as object keys.
 */
export function named(name: string): Spec {
  return { labelExpr: `${name}[datum.value]`, title: null };
}

/** At most `most` of the items, evenly spaced, with the first and the last. */
export function thin<T>(items: T[], most: number): T[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.round(i * (items.length - 1) / (most - 1))]!);
}

/** Tooltip lines from pairs of a field and what to call it. */
export function tooltip(...lines: [field: string, title: string][]): Spec[] {
  return lines.map(([field, title]) => ({ field, title, type: "nominal" }));
}

export interface ChartParts {
  title: string;
  subtitle: string[];
  /** Lists of names for `named`. */
  names?: Record<string, string[]>;
  body: Spec;
  table: string[][];
}

export function makeChart({ title, subtitle, names = {}, body, table }: ChartParts): Chart {
  // Through JSON, so that NaN becomes null and the spec is what a notebook stores.
  const spec: Spec = JSON.parse(JSON.stringify({
    $schema: "https://vega.github.io/schema/vega-lite/v5.json",
    title: { text: title, subtitle },
    background: "white",
    padding: 12,
    params: Object.entries(names).map(([name, value]) => ({ name, value })),
    ...body,
    config: STYLE,
  }));
  const toString = (): string => [title, ...subtitle, "", textTable(table)].join("\n");
  const toSVG = (): Promise<string> => render(spec);
  const display = async (): Promise<Spec> => (
    { "application/vnd.vegalite.v5+json": spec, "image/svg+xml": await toSVG(), "text/plain": toString() }
  );
  return Object.assign({ spec, toSVG, toString }, { [INSPECT]: toString, [DISPLAY]: display });
}

async function render(spec: Spec): Promise<string> {
  const [vega, lite] = await Promise.all([import("npm:vega@6.4.0"), import("npm:vega-lite@6.5.0")]);
  const view = new vega.View(vega.parse(lite.compile(structuredClone(spec) as never).spec), { renderer: "none" });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}
