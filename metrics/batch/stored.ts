/** An accumulator's JSON. Users store it, so a change of layout needs a new version and a way to read the old. */
import { type ClassName, type Counts, KINDS, type Scored } from "../count/counts.ts";
import { joinScored } from "../count/scored.ts";
import { toClassName } from "../table/labels.ts";
import { show } from "../messages/show.ts";
import type { Part } from "./subtotal.ts";

const FORMAT = "@balanced/metrics accumulator";
const VERSION = 1;

/** What `toJSON` gives and `merge` takes. Only `version` is meant to be read. */
export interface AccumulatorJSON {
  /** The version of the layout. */
  version: number;
  [key: string]: unknown;
}

/** What must match for two accumulators to merge. */
export interface Identity {
  metric: string;
  options: Record<string, unknown>;
}

/** A value as JSON can hold it: a bigint, NaN or an infinity becomes `{ bigint }` or `{ number }`. */
export function encode(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(encode);
  if (typeof value === "bigint") return { bigint: String(value) };
  return typeof value === "number" && !Number.isFinite(value) ? { number: String(value) } : value;
}

export function store(identity: Identity, { counts, scores, doubt }: Part): AccumulatorJSON {
  return structuredClone({
    format: FORMAT,
    version: VERSION,
    ...identity,
    ...counts && { counts: storeCounts(counts) },
    ...scores && { scores: storeCounts(scores) },
    ...doubt !== undefined && { doubt },
  });
}

function storeCounts({ classes, cells, kept, squared, ...rest }: Counts): object {
  const lists = (rows: Scored): object => Object.fromEntries(Object.entries(rows).map(([key, all]) => [key, [...all]]));
  return {
    ...rest,
    classes: encode(classes),
    cells: [...cells],
    kept: kept.map((batches) => lists(joinScored(batches))),
    ...squared && { squared: storeCounts(squared) },
  };
}

/** Reads stored JSON, checking it throughout: a damaged file must not become a score. */
export function load(json: unknown): Identity & { part: Part } {
  if (!isRecord(json) || json.format !== FORMAT) {
    throw new TypeError(`merge takes an accumulator or its JSON; got ${show(json)}.`);
  }
  if (json.version !== VERSION) {
    throw new RangeError(
      `This accumulator's format version is ${
        show(json.version)
      }, and this release reads ${VERSION}. Update the library.`,
    );
  }
  const { metric, options, counts, scores, doubt } = json;
  expect(typeof metric === "string" && isRecord(options), "metric");
  expect(!!(counts || scores) && (doubt === undefined || typeof doubt === "string"), "counts");
  const [asGiven, asScores] = [counts, scores].map((stored) => stored === undefined ? undefined : loadCounts(stored));
  return { metric, options, part: { counts: asGiven, scores: asScores, doubt } };
}

function loadCounts(json: unknown): Counts {
  expect(isRecord(json), "counts");
  const { kind, declared, indexed, fractional, counted, ignored, dropped, sums, cells, kept } = json;
  expect(KINDS.includes(kind as Counts["kind"]), "kind");
  expect([declared, indexed, fractional].every((flag) => typeof flag === "boolean"), "flags");
  expect(areWeights([counted, ignored, dropped], 3), "totals");
  expect(Array.isArray(json.classes), "classes");
  const classes = json.classes.map(loadClass);
  expect(new Set(classes).size === classes.length, "classes");
  expect(isRecord(sums) && Object.values(sums).every((values) => areWeights(values, classes.length)), "sums");
  const names = Object.keys(sums), needed = kind === "multilabel" ? "fn,fp,tn,tp" : "fn,fp,tp";
  const ranked = names.length > 0 &&
    names.every((name) => /^(tp|fn)@\d+$/.test(name) && `tp${name.slice(2)}` in sums && `fn${name.slice(2)}` in sums);
  expect(counted === 0 && names.length === 0 || (kind === "ranks" ? ranked : names.sort().join() === needed), "sums");
  expect(
    Array.isArray(cells) && cells.every((cell) => typeof cell?.[0] === "string" && areWeights([cell[1]], 1)),
    "cells",
  );
  expect(Array.isArray(kept), "kept scores");
  return {
    ...structuredClone({ kind, declared, indexed, fractional, counted, ignored, dropped, sums }) as Counts,
    classes,
    cells: new Map(cells),
    kept: kept.map((rows) => [loadScored(rows)]),
    ...json.squared !== undefined && { squared: loadCounts(json.squared) },
  };
}

function loadClass(json: unknown): ClassName {
  const big = isRecord(json) && typeof json.bigint === "string" && /^-?\d+$/.test(json.bigint);
  const label = toClassName(big ? BigInt(json.bigint as string) : json);
  expect(label !== undefined, "classes");
  return label;
}

function loadScored(json: unknown): Scored {
  expect(isRecord(json), "kept scores");
  const { scores, positive, weights } = json;
  expect(Array.isArray(scores) && scores.every(Number.isFinite), "kept scores");
  expect(areWeights(positive, scores.length) && positive.every((side) => side === 0 || side === 1), "kept scores");
  const rows = { scores: Float64Array.from(scores), positive: Uint8Array.from(positive) };
  if (weights === undefined) return rows;
  expect(areWeights(weights, scores.length), "kept scores");
  return { ...rows, weights: Float64Array.from(weights) };
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function areWeights(values: unknown, length: number): values is number[] {
  return Array.isArray(values) && values.length === length &&
    values.every((value) => Number.isFinite(value) && value >= 0);
}

function expect(holds: boolean, part: string): asserts holds {
  if (!holds) throw new TypeError(`This accumulator's JSON is damaged in its ${part}. Count those rows again.`);
}
