/** The picture of a precision-recall or ROC chart. */
import type { Look } from "../draw/options.ts";
import { COLORS, INK, legendColumns, MUTED, named, numberAxis, type Spec, tooltip } from "../draw/style.ts";
import { numberAt, thin } from "../lists.ts";
import { formatArea, formatRate, formatThreshold } from "../text.ts";
import type { Model } from "./models.ts";
import { type CurveKind, type Vertex, vertexAt } from "./trace.ts";

/** A model as it is drawn. */
export interface Line extends Model {
  area: number;
  vertices: Vertex[];
  tolerance: number;
}

/** Each point with a tooltip is an element of the SVG. */
const MOST_TOOLTIPS = 300;

const SOLID = [1, 0];
const DASHED = [6, 3];
const DOTTED = [1.5, 2.5];

/** The plot, and the names for its legend, which holds the areas so that a figure with no subtitle keeps them. */
export function curvesView(kind: CurveKind, lines: Line[], look: Look): { body: Spec; legend: string[] } {
  const { width, height = width, fontSize } = look;
  const chances = lines.map((line) => kind.chance(line));
  const chanceAreas = new Set(chances.map(({ area }) => formatArea(area)));
  const sharesChance = chanceAreas.size === 1;
  const legend = [
    ...lines.map(({ name, area }) =>
      name ? `${name} (${kind.area.short} ${formatArea(area)})` : `${kind.area.name} ${formatArea(area)}`
    ),
    sharesChance ? `chance (${[...chanceAreas].join()})` : "chance, in each curve's colour",
  ];

  const position = (field: "x" | "y", length: number): Spec => ({
    field,
    type: "quantitative",
    title: kind[field],
    scale: { domain: [0, 1] },
    axis: numberAxis(length, look),
  });
  const place = { x: position("x", width), y: position("y", height) };
  const guide = {
    ...named("curve_names"),
    columns: legendColumns(legend, { ...look, width: width - 2 * fontSize }),
    symbolType: "stroke",
    symbolSize: (1.6 * fontSize) ** 2,
    symbolStrokeWidth: 2,
  };
  const bySeries = (range: unknown[]): Spec => ({
    field: "series",
    type: "nominal",
    scale: { domain: [...legend.keys()], range },
    legend: guide,
  });
  // Past the last colour they come round again, dashed.
  const colors = lines.map((_, series) => COLORS[series % COLORS.length]);
  const dashes = lines.map((_, series) => series < COLORS.length ? SOLID : DASHED);

  const chanceLines = (sharesChance ? chances.slice(0, 1) : chances).map(({ from, to }, series) => ({
    data: { values: [{ x: 0, y: from }, { x: 1, y: to }] },
    mark: { type: "line", strokeDash: DOTTED, strokeWidth: 1.5, color: sharesChance ? MUTED : colors[series] },
    encoding: place,
  }));
  const curves = {
    data: { values: lines.flatMap((line, series) => pathOf(kind, line, series)) },
    mark: { type: "line", interpolate: kind.interpolate, strokeWidth: lines.length > 4 ? 1.5 : 2, strokeJoin: "round" },
    encoding: {
      ...place,
      order: { field: "order", type: "quantitative" },
      color: bySeries([...colors, MUTED]),
      strokeDash: bySeries([...dashes, DOTTED]),
    },
  };
  const hasNames = lines.some(({ name }) => name !== "");
  const tips = tooltip({ ...hasNames && { name: "curve" }, threshold: "threshold", across: kind.x, up: kind.y });
  const hovered = lines.flatMap((line) =>
    thin(line.vertices, Math.floor(MOST_TOOLTIPS / lines.length)).map((vertex) => describe(line, vertex))
  );
  const hoverPoints = {
    data: { values: hovered },
    mark: { type: "square", size: fontSize ** 2, opacity: 0.001 },
    encoding: { ...place, tooltip: tips },
  };
  const cuts = lines.flatMap((line, series) => {
    const vertex = line.cut && vertexAt(kind, line, line.cut.entry);
    if (!vertex || Number.isNaN(vertex.y)) return [];
    return {
      data: { values: [{ ...describe(line, vertex), threshold: line.cut?.text }] },
      mark: { type: "circle", size: (0.9 * fontSize) ** 2, color: colors[series], opacity: 1, stroke: INK },
      encoding: { ...place, tooltip: tips },
    };
  });
  return { body: { width, height, layer: [...chanceLines, curves, hoverPoints, ...cuts] }, legend };
}

function pathOf(kind: CurveKind, { vertices }: Line, series: number): Spec[] {
  const start = vertices.slice(0, 1).map((first) => ({ x: 0, y: kind.start(first) }));
  return [...start, ...vertices].map(({ x, y }, order) => ({ series, order, x, y }));
}

function describe({ name, result }: Line, { entry, x, y }: Vertex): Spec {
  const threshold = formatThreshold(numberAt(result.thresholds, entry));
  return { name, x, y, threshold, across: formatRate(x), up: formatRate(y) };
}
