import { mean } from "../count/arithmetic.ts";
import { capitalise, plural } from "../messages/show.ts";
import { firstClasses } from "../table/labels.ts";
import { describe, itemTooltip, seriesColor } from "./bars.ts";
import { type Chart, type ChartOptions, INK, makeChart, MOST_POINTS, readTitle, thin, WIDTH } from "./chart.ts";
import { type Items, type PerClassResult, readItems } from "./series.ts";
import { formatCount, formatRate } from "./text.ts";

const HEIGHT = 260;
const MOST_NAMED = 25;

/**
 * Shows whether a model is worse on rare classes: each class's recall against its support, on a log axis.
 *
 * @example
 * ```ts
 * import { balancedAccuracy, plotRecallBySupport } from "@balanced/metrics";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const result = balancedAccuracy({ references: [0, 0, 0, 1], predictions: [0, 0, 0, 0], return_per_class: true });
 * assertStringIncludes(await plotRecallBySupport(result).toSVG(), "support (log scale)");
 * ```
 */
export function plotRecallBySupport(result: PerClassResult, options?: ChartOptions): Chart {
  const items = readItems("plotRecallBySupport", result), { support, series, noun, measure } = items;
  if (!support) {
    throw new TypeError("plotRecallBySupport needs each class's support. Pass `return_support: true` to top-k.");
  }
  const drawn = firstClasses(support.length).filter((item) => support[item]! > 0).sort((a, b) =>
    support[a]! - support[b]!
  );
  if (drawn.length === 0) throw new RangeError("plotRecallBySupport has nothing to draw: no class has a true row.");
  const domain: [number, number] = [support[drawn[0]!]! / 1.3, support[drawn.at(-1)!]! * 1.3];
  const sample = thin(drawn, Math.floor(MOST_POINTS / series.length)), few = drawn.length <= MOST_NAMED;

  const x = {
    field: "support",
    type: "quantitative",
    title: "support (log scale)",
    scale: { type: "log", domain, nice: false },
  };
  const y = { field: "value", type: "quantitative", title: measure, scale: { domain: [0, 1] } };
  const points = {
    data: { values: series.flatMap((_, index) => sample.map((item) => describe(items, item, index))) },
    mark: { type: "circle", size: few ? 70 : 25, opacity: few ? 0.85 : 0.35 },
    encoding: { x, y, color: seriesColor(items), tooltip: itemTooltip(items) },
  };
  const labels = {
    data: { values: (few ? spaced(items, drawn, domain) : []).map((item) => describe(items, item, 0)) },
    mark: { type: "text", dy: -11, fontSize: 10, color: INK, limit: 150 },
    encoding: { x, y, text: { field: "name" } },
  };

  const halves = [drawn.slice(0, drawn.length >> 1), drawn.slice(drawn.length >> 1)];
  const means = halves.map((half) =>
    series.map(({ values }) => formatRate(mean(half.map((item) => values[item]!)))).join(", ")
  );
  const subtitle = drawn.length > 1 ? [`Mean of the rarer half: ${means[0]}; of the commoner half: ${means[1]}`] : [];
  if (drawn.length < support.length) {
    subtitle.push(`Not drawn: ${plural(support.length - drawn.length, ...noun)} with no true row`);
  }
  if (sample.length < drawn.length) {
    subtitle.push(`Drawn: ${formatCount(sample.length)} of ${plural(drawn.length, ...noun)}`);
  }
  const listed = thin(drawn, MOST_NAMED).map((item) => [
    items.names[item]!,
    formatCount(support[item]!),
    ...series.map(({ values }) => formatRate(values[item]!)),
  ]);
  return makeChart({
    title: readTitle("plotRecallBySupport", options, `${capitalise(measure)} against support`),
    subtitle,
    names: { series_names: series.map(({ name }) => name) },
    body: { width: WIDTH, height: HEIGHT, layer: [points, labels] },
    table: [
      [noun[0], "support", ...series.map(({ name }) => name)],
      ...listed,
      ...few ? [] : [[`(${MOST_NAMED} of ${drawn.length})`]],
    ],
  });
}

/** The items whose names fit without covering one another, the lowest first. */
function spaced({ names, support, series }: Items, drawn: number[], [low, high]: [number, number]): number[] {
  const { values } = series[0]!, kept: number[] = [];
  const across = (item: number): number => WIDTH * Math.log(support![item]! / low) / Math.log(high / low);
  const clash = (a: number, b: number): boolean =>
    Math.abs(values[a]! - values[b]!) * HEIGHT < 11 &&
    Math.abs(across(a) - across(b)) < 3 * (names[a]!.length + names[b]!.length) + 2;
  for (const item of drawn.toSorted((a, b) => values[a]! - values[b]!)) {
    if (!kept.some((other) => clash(item, other))) kept.push(item);
  }
  return kept;
}
