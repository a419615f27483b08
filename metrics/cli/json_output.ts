/** What --json prints. */
import { printable } from "../messages/show.ts";
import { type Areas, NO_AREAS, whyNoAreas, withAreas } from "./areas.ts";
import type { Counted } from "./count_files.ts";
import type { Plan } from "./plan.ts";
import type { Request } from "./request.ts";
import { groupRecords, intervalsOf, whyNoInterval } from "./scores.ts";
import { score, type Totals } from "./totals.ts";

/** Text for a reader keeps these, since names in Arabic and Hebrew may need them. */
const DIRECTION_MARKS = /[\u061c\u200e\u200f]/g;

export function jsonOutput(counted: Counted, { given, notes }: Request): string {
  const { plan, by, ranked } = counted;
  if ((given.has("level") || given.has("cluster")) && plan.intervals.length === 0) notes.add(whyNoInterval(plan));
  if (given.has("ranking")) { for (const note of whyNoAreas(ranked)) notes.add(note); }
  const describe = (totals: Totals, areas: Areas = NO_AREAS): object =>
    given.has("ranking") ? withAreas(resultOf(totals, plan), areas) : resultOf(totals, plan);
  const result = by.length > 0
    ? groupRecords(counted, ({ id, totals }) => describe(totals, ranked?.groups?.get(id)))
    : describe(counted.whole, ranked?.whole);
  // JSON has no NaN, so it becomes null; a class beyond 2^53 becomes text.
  const json = JSON.stringify(result, (_, value) => typeof value === "bigint" ? String(value) : value);
  // Controls occur only inside strings, where their escapes mean the same.
  return printable(json).replace(DIRECTION_MARKS, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** The metric's result, with its interval if there is one. The bounds are keyed by k wherever the score is. */
function resultOf(totals: Totals, plan: Plan): object {
  const result = score(totals, plan.main);
  const intervals = intervalsOf(totals, plan);
  const [first] = intervals;
  if (!first) return result;
  const ranks = plan.main.settings.k_list;
  const bound = (side: "lower" | "upper"): unknown =>
    ranks ? Object.fromEntries(ranks.map((k, index) => [k, intervals[index]?.[side]])) : first[side];
  const { warnings: own = [], ...values } = result;
  const warnings = [...new Set([...own, ...intervals.flatMap((interval) => interval.warnings ?? [])])];
  const { level, method } = first;
  return {
    ...values,
    lower: bound("lower"),
    upper: bound("upper"),
    level,
    method,
    ...warnings.length > 0 && { warnings },
  };
}
