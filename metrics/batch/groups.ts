/** Splits a table by the values of its `by` columns. */
import { isNull } from "../table/grid.ts";
import { compareValues } from "../table/labels.ts";
import { show } from "../messages/show.ts";
import type { Settings } from "../options/settings.ts";
import { type Table, takeTable } from "../table/table.ts";

export interface Group {
  /** The same for equal keys, in any table. */
  id: string;
  key: unknown[];
}

/** The groups in order of first appearance, and how many rows were dropped for a null key. */
export function splitGroups(
  table: Table,
  by: string[],
  { drop_nulls }: Settings,
): { groups: (Group & { table: Table })[]; dropped: number } {
  const found = new Map<string, Group & { rows: number[] }>();
  let dropped = 0;
  for (let row = 0; row < table.references.rows; row++) {
    const key = table.keys.map((values) => values[row]), odd = key.findIndex((value) => !isKey(value));
    if (odd < 0) {
      const id = key.map(identify).join();
      (found.get(id) ?? found.set(id, { id, key, rows: [] }).get(id)!).rows.push(row);
    } else if (drop_nulls && isNull(key[odd])) dropped += table.condensed ? Number(table.weights!.at(row, 0)) : 1;
    else {
      const wayOut = isNull(key[odd])
        ? "Fill it in, or pass `drop_nulls: true`."
        : "Use text, numbers, booleans or dates.";
      const place = `${table.references.rowName(row)}, column ${show(by[odd])}`;
      throw new TypeError(`\`by\` cannot group by ${show(key[odd])} at ${place}. ${wayOut}`);
    }
  }
  const groups = Array.from(found.values(), ({ rows, ...group }) => ({ ...group, table: takeTable(table, rows) }));
  return { groups, dropped };
}

function isKey(value: unknown): boolean {
  if (value instanceof Date || typeof value === "number") return !Number.isNaN(+value);
  return typeof value === "string" || typeof value === "bigint" || typeof value === "boolean";
}

function identify(value: unknown): string {
  return typeof value === "string" ? `${value.length}:${value}` : value instanceof Date ? `@${+value}` : String(value);
}

/** Orders groups by key, column by column. Numbers come before text. */
export function compareGroups(a: Group, b: Group): number {
  for (const [index, ours] of a.key.entries()) {
    const theirs = b.key[index];
    const order = +(typeof ours === "string") - +(typeof theirs === "string") || compareValues(ours, theirs);
    if (order !== 0) return order;
  }
  return 0;
}

/** What an error calls a group. */
export function groupName({ key }: Group, by: string[]): string {
  return `In the group ${by.map((name, index) => `${show(name)} = ${show(key[index])}`).join(", ")}`;
}

/** A group's key and result as one record. A result that is a bare number or array goes under `score`. */
export function groupRecord({ key }: Group, by: string[], result: unknown): Record<string, unknown> {
  const fields = typeof result === "object" && !Array.isArray(result) ? { ...result } : { score: result };
  const clash = by.find((name) => Object.hasOwn(fields, name));
  if (clash) throw new RangeError(`\`by\` names ${show(clash)}, which is also a key of the result. Rename the column.`);
  return { ...Object.fromEntries(by.map((name, index) => [name, key[index]])), ...fields };
}
