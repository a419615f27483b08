/** The bar chart behind the per-class, comparison and group charts. */
import { mean } from "../count/arithmetic.ts";
import { plural } from "../messages/show.ts";
import { firstClasses } from "../table/labels.ts";
import { type Chart, COLORS, INK, makeChart, MOST_POINTS, named, type Spec, thin, tooltip, WIDTH } from "./chart.ts";
import type { Items } from "./series.ts";
import { formatCount, formatLevel, formatRange, formatRate } from "./text.ts";

/** Past this many items, a chart ranks them all and gives bars to a few. */
const MOST_BARS = 40;
const FEW_BARS = 15;
const MOST_SERIES = 12;

/** Which items get bars when there are too many: those with the lowest `rank`. */
export interface Focus {
  rank(item: number): number;
  caption: string;
}

/** One record for an item in a series, with its tooltip's text. */
export function describe({ names, support, series }: Items, item: number, index: number): Spec {
  const { name, values, bounds } = series[index]!, value = values[item]!, [lower, upper] = bounds?.[item] ?? [NaN, NaN];
  const text = `${series.length > 1 ? `${name}: ` : ""}${formatRate(value)}`;
  const about = lower >= 0 ? `${text} (${formatRange(lower, upper)})` : text;
  return { name: names[item], series: index, value, about, ...support && { support: support[item] } };
}

export function itemTooltip({ noun, measure, support }: Items): Spec[] {
  return tooltip(["name", noun[0]], ["about", measure], ...support ? [["support", "support"] as [string, string]] : []);
}

/** Colours by series, with a legend if there are several. */
export function seriesColor({ series }: Items): Spec {
  if (series.length > MOST_SERIES) {
    throw new RangeError(
      `A chart shows up to ${MOST_SERIES} values of k side by side; got ${series.length}. Try plotTopk.`,
    );
  }
  const colors = series.length > COLORS.length ? { scheme: "viridis" } : { range: COLORS };
  const scale = { domain: firstClasses(series.length), ...colors };
  return { field: "series", type: "nominal", scale, legend: series.length > 1 ? named("series_names") : null };
}

export function barChart(items: Items, title: string, focus?: Focus): Chart {
  const { noun, names, support, series, level } = items, many = names.length > MOST_BARS;
  const { rank, caption } = focus ?? { rank: (item: number) => series[0]!.values[item]!, caption: "lowest" };
  const all = firstClasses(names.length),
    key = (item: number): number => Number.isNaN(rank(item)) ? Infinity : rank(item);
  const shown = many
    ? all.sort((a, b) => key(a) - key(b) || (support?.[b] ?? 0) - (support?.[a] ?? 0)).slice(0, FEW_BARS)
    : all;

  const means = series.map(({ name, values }) => `${series.length > 1 ? `${name} = ` : ""}${formatRate(mean(values))}`);
  const subtitle = [`Mean over ${plural(names.length, ...noun)} (dashed): ${means.join(", ")}`];
  if (level) subtitle.push(`Whiskers are ${formatLevel(level)} Wilson intervals`);
  const few = `The ${FEW_BARS} ${caption}`, bars = barsOf(items, shown);
  const header = [noun[0], ...support ? ["support"] : [], ...series.map(({ name }) => name)];
  const rows = shown.map((item) => [
    names[item]!,
    ...support ? [formatCount(support[item]!)] : [],
    ...series.map(({ values }) => formatRate(values[item]!)),
  ]);
  return makeChart({
    title,
    subtitle,
    names: {
      item_names: shown.map((item) => support ? `${names[item]}  (n = ${formatCount(support[item]!)})` : names[item]!),
      series_names: series.map(({ name }) => name),
    },
    body: many ? { vconcat: [ranking(items), { title: { text: few, fontSize: 12, frame: "group" }, ...bars }] } : bars,
    table: [header, ...rows, ...many ? [[`(${few.toLowerCase()})`]] : []],
  });
}

function valueScale({ series }: Items): Spec {
  return { domain: [series.reduce((low, { values }) => values.reduce((a, b) => b < a ? b : a, low), 0), 1] };
}

function meanRules(items: Items, channel: "x" | "y"): Spec {
  return {
    data: { values: items.series.map(({ values }, series) => ({ series, value: mean(values) })) },
    mark: { type: "rule", strokeDash: [5, 3], strokeWidth: 1.5, color: INK },
    encoding: {
      [channel]: { field: "value", type: "quantitative" },
      ...items.series.length > 1 && { color: seriesColor(items) },
      tooltip: [{ field: "value", type: "quantitative", title: "mean", format: ".3f" }],
    },
  };
}

function barsOf(items: Items, shown: number[]): Spec {
  const { series, measure } = items, step = series.length > 1 ? 12 * series.length + 8 : 22;
  const values = shown.flatMap((item, row) =>
    series.map(({ values, bounds }, index) => {
      const [lower, upper] = bounds?.[item] ?? [];
      return { row, ...describe(items, item, index), lower, upper, text: formatRate(values[item]!) };
    })
  );
  const axis = { ...named("item_names"), ticks: false, labelPadding: 6 };
  const y = { field: "row", type: "ordinal", scale: { domain: firstClasses(shown.length), paddingInner: 0.25 }, axis };
  const yOffset = { field: "series", type: "nominal", scale: { domain: firstClasses(series.length) } };
  const place = { y, ...series.length > 1 && { yOffset } };
  const x = { field: "value", type: "quantitative", scale: valueScale(items), title: measure, stack: null };
  const whiskers = { x: { field: "lower", type: "quantitative" }, x2: { field: "upper" } };
  return {
    width: WIDTH,
    height: step * shown.length,
    data: { values },
    layer: [
      {
        mark: { type: "bar", opacity: 0.7 },
        encoding: { ...place, x, color: seriesColor(items), tooltip: itemTooltip(items) },
      },
      // Without this a value of 0 would draw nothing.
      { mark: { type: "square", size: 36, opacity: 1 }, encoding: { ...place, x, color: seriesColor(items) } },
      ...items.level ? [{ mark: { type: "rule", color: INK }, encoding: { ...place, ...whiskers } }] : [],
      {
        mark: { type: "text", align: "left", x: WIDTH + 8, color: INK, fontSize: series.length > 1 ? 10 : 11 },
        encoding: { ...place, text: { field: "text" }, tooltip: itemTooltip(items) },
      },
      meanRules(items, "x"),
    ],
  };
}

/** Every item from the lowest to the highest, each series in its own order. */
function ranking(items: Items): Spec {
  const values = items.series.flatMap(({ values }, index) => {
    const order = firstClasses(values.length).filter((item) => values[item]! >= -Infinity);
    const ranked = order.sort((a, b) => values[a]! - values[b]!).map((item, rank) => ({ item, rank: rank + 1 }));
    return thin(ranked, Math.floor(MOST_POINTS / items.series.length))
      .map(({ item, rank }) => ({ rank, ...describe(items, item, index) }));
  });
  const title = `${items.noun[1]}, from the lowest to the highest`;
  const points = {
    mark: { type: "square", size: 14, opacity: 1 },
    encoding: {
      x: { field: "rank", type: "quantitative", title, scale: { nice: false }, axis: { tickMinStep: 1 } },
      y: { field: "value", type: "quantitative", title: items.measure, scale: valueScale(items) },
      color: seriesColor(items),
      tooltip: itemTooltip(items),
    },
  };
  return { width: WIDTH, height: 160, data: { values }, layer: [points, meanRules(items, "y")] };
}
