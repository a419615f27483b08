/** What a label is, how labels sort, and how options refer to classes. */
import type { ClassName } from "../count/counts.ts";

/** The one form of a label, or `undefined` for a value that is none. */
export function toClassName(value: unknown): ClassName | undefined {
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return +value;
  if (typeof value !== "bigint" && !Number.isInteger(value)) return undefined;
  return Number.isSafeInteger(Number(value)) ? Number(value) + 0 : BigInt(value as number | bigint);
}

/** Numbers by value; text by code point, as Python and Polars sort it. */
export function compareValues(a: unknown, b: unknown): number {
  if (typeof a !== "string" || typeof b !== "string") return a! < b! ? -1 : a! > b! ? 1 : 0;
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}

/** The classes 0..K-1. */
export function firstClasses(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

/** Whether the classes are exactly 0..K-1, so that a result need not list them. */
export function arePositions(classes: readonly ClassName[]): boolean {
  return classes.every((label, index) => label === index);
}

/** A function that finds a class's position, or -1. With `indexed`, a position stands for its class. */
export function classFinder(classes: readonly ClassName[], indexed: boolean): (label: ClassName) => number {
  const positions = new Map(classes.map((label, index) => [label, index]));
  return (label) =>
    positions.get(label) ?? (indexed && typeof label === "number" && label >= 0 && label < classes.length ? label : -1);
}
