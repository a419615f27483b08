/** A result as columns of equal length, from which both a table's cells and its records are made. */

/** A value in a table's record. */
export type TableValue = string | number | boolean | Date | null;

export interface Column {
  key: string;
  /** Whether the column says which row this is, holds the row's own value, or repeats one for the whole table. */
  role: "name" | "value" | "overall";
  values: unknown[];
}

export type Frame = Column[];

export function heightOf(frame: Frame): number {
  return frame[0]?.values.length ?? 0;
}

export function repeated(key: string, role: Column["role"], value: unknown, height: number): Column {
  return { key, role, values: new Array(height).fill(value) };
}

/** Puts frames one under another, each after the columns of its `key`. A column that a frame lacks is null there. */
export function stack(parts: { key: Record<string, unknown>; frame: Frame }[]): Frame {
  const columns = new Map<string, Column>();
  let height = 0;
  for (const { key, frame } of parts) {
    const rows = heightOf(frame);
    const names = Object.entries(key).map(([name, value]) => repeated(name, "name", value, rows));
    const own = frame.map((column) => Object.hasOwn(key, column.key) ? { ...column, key: `${column.key}_2` } : column);
    for (const { key, role, values } of [...names, ...own]) {
      const column = columns.get(key) ?? repeated(key, role === "name" ? "name" : "value", null, height);
      for (const value of values) column.values.push(value);
      columns.set(key, column);
    }
    height += rows;
    for (const { values } of columns.values()) {
      while (values.length < height) values.push(null);
    }
  }
  const all = [...columns.values()];
  return [...all.filter(({ role }) => role === "name"), ...all.filter(({ role }) => role !== "name")];
}

function isTableValue(value: unknown): value is TableValue {
  return value === null || value instanceof Date || ["string", "number", "boolean"].includes(typeof value);
}

/** Polars takes a column's type from its first values, so a column with bigints or with mixed types becomes text. */
function ofOneType(values: unknown[]): TableValue[] {
  const types = new Set(values.filter((value) => value !== null).map((value) => typeof value));
  if (types.size <= 1 && values.every(isTableValue)) return values;
  return values.map((value) => value === null ? null : String(value));
}

export function recordsOf(frame: Frame): Record<string, TableValue>[] {
  const columns = frame.map(({ key, values }) => ({ key, values: ofOneType(values) }));
  const recordAt = (row: number) => Object.fromEntries(columns.map(({ key, values }) => [key, values[row] ?? null]));
  return Array.from({ length: heightOf(frame) }, (_, row) => recordAt(row));
}
