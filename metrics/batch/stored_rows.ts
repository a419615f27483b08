/** The parts of an accumulator's JSON that only intervals read: rows in clusters, and patterns of multilabel rows. */
import { NO_CLASS } from "../count/classes.ts";
import type { ClassName } from "../count/counts.ts";
import { joinRows } from "../count/join_rows.ts";
import { addPattern, cellCode, cellOfCode, type Patterns, SIDES } from "../count/patterns.ts";
import { type ClusterName, type KeptRows, SKIPPED_CELL } from "../count/rows.ts";
import { isRecord } from "../table/values.ts";
import { expect } from "./consistency.ts";

/** Each pattern is its weight, its sum of squared weights, and the codes of its cells. */
export function storePatterns(patterns: Patterns): number[][] {
  return Array.from(patterns.values(), ({ weight, square, cells }) => [weight, square, ...cells.map(cellCode)]);
}

export function loadPatterns(json: unknown, width: number): Patterns {
  expect(Array.isArray(json), "patterns");
  const patterns: Patterns = new Map();
  for (const entry of json) {
    expect(Array.isArray(entry), "patterns");
    const [weight, square, ...codes] = entry;
    expect(areWeights([weight, square], 2) && areBetween(codes, codes.length, 0, 3 * SIDES * width), "patterns");
    addPattern(patterns, { weight, square, cells: codes.map(cellOfCode) });
  }
  return patterns;
}

/** `encode` writes a list of classes. */
export function storeRows(batches: KeptRows[], encode: (classes: readonly ClassName[]) => unknown): object | undefined {
  const rows = joinRows(batches);
  if (!rows?.clusters || rows.kind === "ranks") return undefined;
  const { ids, count, names } = rows.clusters;
  return {
    classes: encode(rows.classes),
    clusters: names ? [...names] : count,
    ids: [...ids],
    weights: [...rows.weights],
    squares: [...rows.squares],
    ...rows.kind === "labels" ? { cells: [...rows.cells] } : { truth: [...rows.truth], predicted: [...rows.predicted] },
  };
}

export function loadRows(json: unknown, loadClass: (json: unknown) => ClassName): KeptRows {
  expect(isRecord(json), "clusters");
  const { classes: stored, clusters, ids, weights, squares, cells, truth, predicted } = json;
  expect(Array.isArray(stored) && Array.isArray(weights), "clusters");
  const size = weights.length;
  const names = Array.isArray(clusters) && clusters.every(isName) ? [...clusters] : undefined;
  const count = names?.length ?? clusters;
  expect(typeof count === "number" && Number.isInteger(count) && count <= size, "clusters");
  expect(areWeights(weights, size) && areWeights(squares, size) && areBetween(ids, size, 0, count), "clusters");
  const classes = stored.map(loadClass);
  const common = {
    classes,
    weights: Float64Array.from(weights),
    squares: Float64Array.from(squares),
    clusters: { ids: Int32Array.from(ids), count, names },
  };
  if (cells !== undefined) {
    expect(areBetween(cells, size * classes.length, 0, SKIPPED_CELL + 1), "clusters");
    return { kind: "labels", ...common, cells: Uint8Array.from(cells) };
  }
  expect(
    areBetween(truth, size, 0, classes.length) && areBetween(predicted, size, NO_CLASS, classes.length),
    "clusters",
  );
  return { kind: "classes", ...common, truth: Int32Array.from(truth), predicted: Int32Array.from(predicted) };
}

function isName(value: unknown): value is ClusterName {
  return typeof value === "string" || typeof value === "number";
}

export function isWeight(value: unknown): value is number {
  return typeof value === "number" && Number.isFinite(value) && value >= 0;
}

export function areWeights(values: unknown, length: number): values is number[] {
  return Array.isArray(values) && values.length === length && values.every(isWeight);
}

/** Whether these are so many whole numbers from `least` to below `limit`. */
function areBetween(values: unknown, length: number, least: number, limit: number): values is number[] {
  return Array.isArray(values) && values.length === length &&
    values.every((value) => Number.isInteger(value) && value >= least && value < limit);
}
