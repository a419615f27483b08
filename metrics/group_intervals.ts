/** What `level` adds to `byGroup`: each group's size and interval. */
import { INTERVAL_OPTIONS, intervalOf, type WithInterval } from "./confidence_interval.ts";
import type { Counts } from "./count/counts.ts";
import { weighRows } from "./count/rows.ts";
import { weighsImportance, weightWarnings } from "./interval/strata.ts";
import { type Metric, rowKeysOf } from "./metric.ts";
import type { Settings } from "./options/settings.ts";
import { fieldsOf, type Scoring } from "./score/scoring.ts";
import { readBlocks } from "./table/blocks.ts";
import type { Table } from "./table/table.ts";
import { isNull, isRecord } from "./table/values.ts";

const INTERVAL_KEYS = ["cluster", ...INTERVAL_OPTIONS];

/** The options of intervals that are left at their default, which any metric allows. */
export function unsetKeys(options: unknown): string[] {
  return INTERVAL_KEYS.filter((key) => isRecord(options) && isNull(options[key]));
}

/** Whether `level` asks for intervals that the metric does not give by itself, as a report does. */
export function wantsInterval(metric: Metric, options: unknown): boolean {
  if (!isRecord(options) || metric.options.includes("level")) return false;
  const own = [...metric.options, ...rowKeysOf(metric)];
  if (!isNull(options.level)) return true;
  const idle = INTERVAL_KEYS.find((key) => !isNull(options[key]) && !own.includes(key));
  if (idle && metric.interval) {
    throw new TypeError(`\`${idle}\` is for intervals. Pass \`level: 0.95\` too, or leave it out.`);
  }
  return false;
}

/** A group's result between its size and its bounds. */
export function addInterval(metric: WithInterval, counts: Counts, table: Table, settings: Settings): Scoring<object> {
  const { value, warnings, reason } = metric.score(counts, settings);
  const { lower, upper, warnings: doubts } = intervalOf(metric, counts, settings, value);
  const rows = countRows(table, settings, table.condensed || !weighsImportance(counts, settings));
  return {
    value: { rows, ...fieldsOf(value), lower, upper },
    warnings: [...warnings, ...weightWarnings(counts, settings), ...doubts],
    reason,
  };
}

/** The rows that count. Where weights are counts, a weight is that many rows. */
function countRows(table: Table, settings: Settings, weightsAreCounts: boolean): number {
  let rows = 0;
  for (const { start, end, weights } of readBlocks(table, settings)) {
    const byRow = new Float64Array(end - start);
    weighRows(weights, byRow);
    for (const weight of byRow) rows += weightsAreCounts ? weight : Number(weight > 0);
  }
  return rows;
}
