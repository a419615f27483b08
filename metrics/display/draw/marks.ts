/** The pieces that every chart of items shares: records, tooltips, colours, and the lines for the mean and chance. */
import { type Item, type Items, meanOf, valueOf } from "../items.ts";
import { formatCount, formatRange, formatRate, textTable } from "../text.ts";
import type { Look } from "./options.ts";
import { COLORS, INK, legendColumns, MUTED, named, type Spec, tooltip } from "./style.ts";

/** The most series that colours can tell apart. */
export const MOST_SERIES = 12;

/** The record that draws one item in one series, with its tooltip's text. */
export function describe({ series }: Items, item: Item, index: number): Spec {
  const { value = NaN, lower = NaN, upper = NaN } = item.points[index] ?? {};
  const prefix = series.length > 1 ? `${series[index]}: ` : "";
  const interval = Number.isFinite(lower) ? ` (${formatRange(lower, upper)})` : "";
  return { name: item.name, series: index, value, about: prefix + formatRate(value) + interval, support: item.support };
}

export function hasSupport({ items }: Items): boolean {
  return items.some(({ support }) => support !== undefined);
}

export function itemTooltip(data: Items): Spec[] {
  return tooltip({ name: data.noun[0], about: data.measure, ...hasSupport(data) && { support: "support" } });
}

/** Colours by series, with a legend if there are several. The chart must have the names `series_names`. */
export function seriesColor({ series }: Items, look: Look): Spec {
  if (series.length > MOST_SERIES) {
    throw new RangeError(
      `A chart shows up to ${MOST_SERIES} values of k side by side; got ${series.length}. Try plotTopk.`,
    );
  }
  const colors = series.length > COLORS.length ? { scheme: "viridis" } : { range: COLORS };
  const legend = series.length > 1 ? { ...named("series_names"), columns: legendColumns(series, look) } : null;
  return { field: "series", type: "nominal", scale: { domain: [...series.keys()], ...colors }, legend };
}

/** From 0 to 1, or from lower down if a value or a bound is negative. */
export function valueScale({ items }: Items): Spec {
  const ends = items.flatMap(({ points }) => points.flatMap(({ value, lower }) => [value, lower ?? value]));
  return { domain: [ends.reduce((lowest, value) => value < lowest ? value : lowest, 0), 1] };
}

/** A dotted line at chance, and a dashed one at each series' mean. */
export function referenceLines(data: Items, channel: "x" | "y", look: Look): Spec[] {
  const position = { [channel]: { field: "value", type: "quantitative" } };
  const chance = {
    data: { values: [{ value: data.chance }] },
    mark: { type: "rule", strokeDash: [1.5, 2.5], strokeWidth: 1.5, color: MUTED },
    encoding: position,
  };
  const means = {
    data: { values: data.series.map((_, series) => ({ series, value: meanOf(data.items, series).value })) },
    mark: { type: "rule", strokeDash: [5, 3], strokeWidth: 1.5, color: INK },
    encoding: {
      ...position,
      ...data.series.length > 1 && { color: seriesColor(data, look) },
      tooltip: [{ field: "value", type: "quantitative", title: "mean", format: ".3f" }],
    },
  };
  return data.chance === undefined ? [means] : [chance, means];
}

/** The numbers of some items, as aligned text. */
export function itemTable(data: Items, shown: Item[]): string {
  const header = [data.noun[0], ...hasSupport(data) ? ["support"] : [], ...data.series];
  const rows = shown.map((item) => [
    item.name,
    ...item.support === undefined ? [] : [formatCount(item.support)],
    ...data.series.map((_, series) => formatRate(valueOf(item, series))),
  ]);
  return textTable([header, ...rows]);
}
