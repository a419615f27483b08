import { compareGroups, groupName, groupRecord, splitGroups } from "./batch/groups.ts";
import { emptyCounts } from "./count/counts.ts";
import { inContext } from "./messages/refusals.ts";
import { plural, show } from "./messages/show.ts";
import { countTable, findMetric, readCall } from "./metric.ts";
import { refuseSurplus } from "./options/keys.ts";
import type { Data } from "./options/types.ts";
import { isNull } from "./table/grid.ts";
import { namesIn, withTable } from "./table/table.ts";

/** What {@linkcode byGroup} takes beside the metric's options. */
export interface ByGroupOptions<By extends string = string> {
  /** The table. */
  data: Data;
  /** The column, or columns, whose values make the groups. */
  by: By | readonly By[];
}

/** A group's `by` values and the fields of its result. A bare number or array is under `score`. */
export type GroupRecord<By extends string, Result> =
  & Record<By, string | number | bigint | boolean | Date>
  & (Result extends number | number[] ? { score: Result; warnings?: string[] }
    : { [Key in keyof Result as Result[Key] extends (...args: never) => unknown ? never : Key]: Result[Key] });

/**
 * Scores each fold, site or subgroup as if the table had been filtered to it. Gives plain records, sorted by key.
 *
 * @example
 * ```ts
 * import { balancedAccuracy, byGroup } from "@balanced/metrics";
 * import { assertEquals } from "@std/assert";
 *
 * const data = [
 *   { site: "b", truth: 0, guess: 0 },
 *   { site: "b", truth: 1, guess: 0 },
 *   { site: "a", truth: 0, guess: 0 },
 *   { site: "a", truth: 1, guess: 1 },
 * ];
 * const sites = byGroup(balancedAccuracy, { data, by: "site", references: "truth", predictions: "guess" });
 * assertEquals(sites.map((record) => [record.site, record.balanced_accuracy]), [["a", 1], ["b", 0.5]]);
 * ```
 *
 * @param metric One of this library's metric functions.
 * @param options The metric's options, with `data` and `by`.
 */
export function byGroup<const Options, Result, const By extends string>(
  metric: (options: Options) => Result,
  options: Options & ByGroupOptions<By>,
): GroupRecord<By, Result>[] {
  refuseSurplus("byGroup", arguments[2]);
  const definition = findMetric("byGroup", metric), { input, settings } = readCall(definition, options, ["by"]);
  const by = namesIn(input.by);
  if (!by || isNull(input.data)) {
    throw new TypeError(
      `byGroup needs \`data\`, and \`by\` as a column name or a list of them; got ${show(input.by)}.`,
    );
  }
  return withTable({ ...input, by }, (table) => {
    const { groups, dropped } = splitGroups(table, by, settings);
    if (groups.length === 0) definition.score(emptyCounts(), settings); // Refuses, as the metric does for no rows.
    return groups.sort(compareGroups).map((group) => {
      const score = (): unknown => definition.score(countTable(definition, group.table, settings), settings);
      const record = groupRecord(group, by, inContext(groupName(group, by), score));
      if (dropped > 0) record.warnings = [...record.warnings as string[] ?? [], droppedKeys(dropped)];
      return record as GroupRecord<By, Result>;
    });
  });
}

/** The warning for rows that belong to no group. */
export function droppedKeys(rows: number): string {
  return `Dropped ${plural(rows, "row")} of the whole table with a null in \`by\` (\`drop_nulls\`).`;
}
