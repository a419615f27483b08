/** What every chart is. A plot function reads its options with `readLook`, builds a body, and calls `makeChart`. */
import { textWidth, wrapText } from "./draw/measure.ts";
import type { Look } from "./draw/options.ts";
import { MissingPackage, renderPng, renderSvg } from "./draw/render.ts";
import { MUTED, type Spec, styleFor, titleSize } from "./draw/style.ts";
import { DISPLAY, INSPECT } from "./text.ts";

/** Text wraps at the chart's width, but no sooner than this many ems. */
const SHORTEST_LINE = 24;

/** A chart. As the last value of a notebook cell it draws itself; `console.log` prints its numbers. */
export interface Chart {
  /** The Vega-Lite spec, data included. It compiles under Vega-Lite 5 and 6. */
  readonly spec: Record<string, unknown>;
  /** The chart as an SVG document. The first call loads Vega from npm. */
  toSVG(): Promise<string>;
  /** The bytes of a PNG file, with `scale` pixels (default 3) to each of the SVG's. The first call loads sharp. */
  toPNG(options?: { scale?: number | null }): Promise<Uint8Array<ArrayBuffer>>;
  /** The chart's numbers as a text table. */
  toString(): string;
}

export interface ChartParts {
  title: string;
  /** How to read the chart. The option `subtitle` replaces it. */
  subtitle: string[];
  /** Warnings, and what the chart leaves out. They stand under it. */
  notes: string[];
  /** Lists of names for `named`. */
  names?: Record<string, string[]>;
  /** The names on the vertical axis, if they widen the chart. */
  rowNames?: string[];
  body: Spec;
  /** The chart's numbers, as aligned text. */
  table: string;
}

export function makeChart(parts: ChartParts, look: Look): Chart {
  const title = look.title ?? parts.title;
  const subtitle = look.subtitle ?? parts.subtitle;
  const spec = makeSpec({ ...parts, title, subtitle }, look);
  const notes = parts.notes.length > 0 ? ["", ...parts.notes] : [];
  const toString = (): string => [title, ...subtitle, "", parts.table, ...notes].join("\n");
  const toSVG = (): Promise<string> => renderSvg(spec);
  const toPNG: Chart["toPNG"] = (options) => renderPng(spec, options);
  const chart = { spec, toSVG, toPNG, toString };
  return Object.assign(chart, { [INSPECT]: toString, [DISPLAY]: () => notebookOutput(chart) });
}

function makeSpec({ title, subtitle, notes, names = {}, rowNames = [], body }: ChartParts, look: Look): Spec {
  const { fontSize } = look;
  const margin = Math.max(3 * fontSize, ...rowNames.map((name) => textWidth(name, fontSize)));
  const lineWidth = Math.max(margin + look.width, SHORTEST_LINE * fontSize);
  const wrap = (lines: string[]): string[] => lines.flatMap((line) => wrapText(line, lineWidth, fontSize));

  const titleLines = wrapText(title, lineWidth, titleSize(fontSize), true);
  const heading = {
    text: titleLines.length > 1 ? titleLines : title,
    ...subtitle.length > 0 && { subtitle: wrap(subtitle) },
  };
  // A view has one title, so the notes are the title of a view inside the chart.
  const footnotes = { text: wrap(notes), orient: "bottom", fontSize, fontWeight: "normal", color: MUTED };
  const hasFootnotes = look.notes && notes.length > 0;
  const spec = {
    $schema: "https://vega.github.io/schema/vega-lite/v5.json",
    title: heading,
    background: "white",
    padding: 12,
    params: Object.entries(names).map(([name, value]) => ({ name, value })),
    ...hasFootnotes ? { vconcat: [{ ...body, title: { ...footnotes, lineHeight: 1.3 * fontSize } }] } : body,
    config: styleFor(fontSize),
  };
  // Through JSON, so that NaN becomes null and the spec is what a notebook stores.
  return JSON.parse(JSON.stringify(spec));
}

/** Without Vega there is no SVG, but JupyterLab and VS Code draw the spec themselves. */
async function notebookOutput(chart: Chart): Promise<Spec> {
  const interactive = { "application/vnd.vegalite.v5+json": chart.spec };
  try {
    return { ...interactive, "image/svg+xml": await chart.toSVG(), "text/plain": chart.toString() };
  } catch (error) {
    if (!(error instanceof MissingPackage)) throw error;
    return { ...interactive, "text/plain": `${chart}\n\n${error.message}` };
  }
}
