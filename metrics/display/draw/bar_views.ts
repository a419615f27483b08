/** The two views of a bar chart: the bars, and the ranking that stands above them when the items are many. */
import { type Item, type Items, valueOf } from "../items.ts";
import { sortBy, thin } from "../lists.ts";
import { formatRate } from "../text.ts";
import { describe, itemTooltip, referenceLines, seriesColor, valueScale } from "./marks.ts";
import type { Look } from "./options.ts";
import { INK, isLegible, MOST_POINTS, nameAxis, numberAxis, type Spec } from "./style.ts";

/** The share of a row that is the gap to the next. */
const ROW_GAP = 0.25;

export function barsView(data: Items, shown: Item[], look: Look): Spec {
  const { series } = data;
  const { width, fontSize } = look;
  const isGrouped = series.length > 1;
  const naturalRow = isGrouped ? series.length * fontSize / (1 - ROW_GAP) : 2 * fontSize;
  const height = look.height ?? Math.ceil(naturalRow * shown.length);
  const rowHeight = height / shown.length;
  const barHeight = rowHeight * (1 - ROW_GAP) / series.length;

  const values = shown.flatMap((item, row) =>
    item.points.map(({ value, lower, upper }, index) => (
      { row, ...describe(data, item, index), lower, upper, text: formatRate(value), warned: item.warned }
    ))
  );
  const rows = { domain: [...shown.keys()], paddingInner: ROW_GAP, paddingOuter: ROW_GAP / 2 };
  const place = {
    y: { field: "row", type: "ordinal", scale: rows, axis: nameAxis("item_names", rowHeight, look) },
    ...isGrouped && { yOffset: { field: "series", type: "nominal", scale: { domain: [...series.keys()] } } },
  };
  const x = {
    field: "value",
    type: "quantitative",
    title: data.measure,
    scale: valueScale(data),
    axis: numberAxis(width, look),
    stack: null,
  };
  const color = seriesColor(data, look);
  const tooltip = itemTooltip(data);
  const opacity = { condition: { test: "datum.warned", value: 0.25 }, value: 0.7 };

  const bars = { mark: { type: "bar" }, encoding: { ...place, x, color, opacity, tooltip } };
  // Without these a value of 0 would draw nothing.
  const tips = {
    mark: { type: "square", size: Math.min(fontSize / 2, barHeight) ** 2, opacity: 1 },
    encoding: { ...place, x, color },
  };
  const whiskers = {
    mark: { type: "rule", color: INK },
    encoding: { ...place, x: { field: "lower", type: "quantitative" }, x2: { field: "upper" } },
  };
  const labelSize = Math.min(fontSize, isGrouped ? barHeight : rowHeight);
  const labels = {
    mark: { type: "text", align: "left", x: "width", dx: 0.7 * fontSize, fontSize: labelSize },
    encoding: { ...place, text: { field: "text" }, tooltip },
  };
  const layer = [
    bars,
    tips,
    ...data.whiskers ? [whiskers] : [],
    // Labels too small to read are left out: the bars still show the values.
    ...isLegible(labelSize, look) ? [labels] : [],
    ...referenceLines(data, "x", look),
  ];
  return { width, height, data: { values }, layer };
}

/** Every item from the lowest to the highest, each series in its own order. */
export function rankingView(data: Items, look: Look): Spec {
  const { width, fontSize } = look;
  const height = look.height ?? 14 * fontSize;
  const values = data.series.flatMap((_, index) => {
    const scored = data.items.filter((item) => !Number.isNaN(valueOf(item, index)));
    const ranked = sortBy(scored, (item) => valueOf(item, index)).map((item, place) => ({ item, rank: place + 1 }));
    const sample = thin(ranked, Math.floor(MOST_POINTS / data.series.length));
    return sample.map(({ item, rank }) => ({ rank, ...describe(data, item, index) }));
  });
  const x = {
    field: "rank",
    type: "quantitative",
    title: `${data.noun[1]}, from the lowest to the highest`,
    scale: { nice: false },
    axis: { ...numberAxis(width, look), tickMinStep: 1 },
  };
  const y = {
    field: "value",
    type: "quantitative",
    title: null,
    scale: valueScale(data),
    axis: numberAxis(height, look),
  };
  const points = {
    mark: { type: "square", size: 14, opacity: 1 },
    encoding: { x, y, color: seriesColor(data, look), tooltip: itemTooltip(data) },
  };
  return { width, height, data: { values }, layer: [points, ...referenceLines(data, "y", look)] };
}
