/** The checks that options are made of. */
import { show, showList } from "../messages/show.ts";

/** Turns an option's value into its normal form, or throws. */
export type Check<T> = (value: unknown, name: string) => T;

export function refuse(name: string, wanted: string, value: unknown, rightKind: boolean): never {
  throw new (rightKind ? RangeError : TypeError)(`\`${name}\` must be ${wanted}; got ${show(value)}.`);
}

export const flag: Check<boolean> = (value, name) =>
  typeof value === "boolean" ? value : refuse(name, "true or false", value, false);

export const text: Check<string> = (value, name) =>
  typeof value === "string" ? value : refuse(name, "text", value, false);

export function oneOf<const T extends string | null>(...choices: T[]): Check<T> {
  return (value, name) =>
    choices.includes(value as T)
      ? value as T
      : refuse(name, `one of ${showList(choices)}`, value, typeof value === "string");
}

export function numeric(wanted: string, fits: (value: number) => boolean): Check<number> {
  return (value, name) =>
    typeof value === "number" && fits(value) ? value : refuse(name, wanted, value, typeof value === "number");
}
