// @ts-nocheck tests carry no annotations
import * as fc from "npm:fast-check@4.11.1";
import { seededUniform } from "../metrics/interval/random.ts";

export { default as pl } from "npm:nodejs-polars@0.25.2";
export { check, checkSome, refusal } from "../notebooks/check.ts";
export { fc, seededUniform };

export const ROOT = new URL("..", import.meta.url).pathname;

/** Checks a property on the same cases in every run. */
export function holds(arbitrary, predicate, numRuns = 60) {
  fc.assert(fc.property(arbitrary, (value) => void predicate(value)), { seed: 20261220, numRuns });
}

export const range = (count) => Array.from({ length: count }, (_, index) => index);

/** Names that break a careless page, spec, object or terminal. */
export const ODD_NAMES = ["<img src=x>", "__proto__", "a.b", "constructor", "it's", 'say "$x$" \\', "猫"];
