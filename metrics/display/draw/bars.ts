/** The bar chart behind the per-class, comparison and group charts: which bars it has, and what it says of them. */
import { plural } from "../../messages/show.ts";
import { type Chart, makeChart } from "../chart.ts";
import { type Item, type Items, meanOf, valueOf } from "../items.ts";
import { sortBy } from "../lists.ts";
import { formatCount, formatRate, listNames } from "../text.ts";
import { barsView, rankingView } from "./bar_views.ts";
import { hasSupport, itemTable } from "./marks.ts";
import type { Look, Sort } from "./options.ts";
import { MOST_POINTS, type Spec } from "./style.ts";

/** Past this many items, a chart ranks them all and gives bars to a few. */
const MOST_BARS = 40;
const FEW_BARS = 15;

/** The share of a given height that goes to the ranking. */
const RANKING_SHARE = 0.3;

/** Which items get bars when there are too many: those with the lowest `rank`. */
export interface Focus {
  rank(item: Item): number;
  /** Completes "The 15 classes". */
  caption: string;
}

function lowestFirst({ series, measure, leading = 0 }: Items): Focus {
  const ranked = series.length === 1 ? measure : `value for ${series[leading]}`;
  return { rank: (item) => valueOf(item, leading), caption: `with the lowest ${ranked}` };
}

export function barChart(data: Items, title: string, look: Look, focus: Focus = lowestFirst(data)): Chart {
  const { items, noun, series } = data;
  const isCut = items.length > MOST_BARS;
  const chosen = isCut ? sortBy(bySupport(items), focus.rank).slice(0, FEW_BARS) : items;
  const shown = look.sort ? sortItems(data, chosen, look.sort) : chosen;
  const rowNames = shown.map(rowName);

  const subtitle = [describeMeans(data)];
  if (data.chance !== undefined) subtitle.push(`Chance (dotted): ${data.chance}`);
  if (data.whiskers) subtitle.push(`Whiskers are ${data.whiskers}`);

  const notes = [...omissions(data), ...data.notes];
  if (isCut) notes.unshift(`Bars are for the ${FEW_BARS} of ${plural(items.length, ...noun)} ${focus.caption}.`);
  if (shown.some(({ warned }) => warned)) {
    notes.unshift(`* A pale bar's ${noun[0]} has a warning, so its score may not compare with the others.`);
  }
  return makeChart({
    title,
    subtitle,
    notes,
    names: { item_names: rowNames, series_names: series },
    rowNames,
    body: isCut ? rankingAndBars(data, shown, look) : barsView(data, shown, look),
    table: itemTable(data, shown),
  }, look);
}

function rankingAndBars(data: Items, shown: Item[], look: Look): Spec {
  const ranking = rankingView(data, { ...look, height: look.height && RANKING_SHARE * look.height });
  const bars = barsView(data, shown, { ...look, height: look.height && (1 - RANKING_SHARE) * look.height });
  return { vconcat: [ranking, bars] };
}

function rowName({ name, support, warned }: Item): string {
  const marked = warned ? `* ${name}` : name;
  return support === undefined ? marked : `${marked} (n = ${formatCount(support)})`;
}

function bySupport(items: Item[]): Item[] {
  return sortBy(items, ({ support = 0 }) => -support);
}

function sortItems(data: Items, chosen: Item[], sort: Sort): Item[] {
  const kept = new Set(chosen);
  const inOwnOrder = data.items.filter((item) => kept.has(item));
  if (sort === "class") return inOwnOrder;
  if (sort === "score") return sortBy(inOwnOrder, lowestFirst(data).rank);
  if (hasSupport(data)) return bySupport(inOwnOrder);
  throw new RangeError(
    `\`sort: "support"\` needs each ${data.noun[0]}'s support, which the result lacks. Sort by "score" or "class". ` +
      "Top-k gives support with `return_support: true`.",
  );
}

/** Each mean, with the number of values behind it. */
function describeMeans({ items, noun, series }: Items): string {
  const means = series.map((name, index) => ({ name, ...meanOf(items, index) }));
  const counts = new Set(means.map(({ count }) => count));
  const values = means.map(({ name, value, count }) => {
    const prefix = series.length > 1 ? `${name} = ` : "";
    return prefix + formatRate(value) + (counts.size > 1 ? ` over ${plural(count, ...noun)}` : "");
  });
  const [count = 0] = counts;
  const over = counts.size > 1 ? "" : ` over ${plural(count, ...noun)}`;
  return `Mean${over} (dashed): ${values.join(", ")}`;
}

function omissions({ items, noun, series }: Items): string[] {
  const notes: string[] = [];
  const lacking = items.filter(({ points }) => points.some(({ value }) => Number.isNaN(value)));
  if (lacking.length > 0) {
    const names = listNames(lacking.map(({ name }) => name));
    notes.push(`Left out of the mean for want of a value: ${plural(lacking.length, ...noun)} (${names}).`);
  }
  const sampleSize = Math.floor(MOST_POINTS / series.length);
  if (items.length > sampleSize) {
    notes.push(`The ranking draws an even sample of ${formatCount(sampleSize)} of the ${noun[1]}.`);
  }
  return notes;
}
