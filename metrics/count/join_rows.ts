/** Makes one list of the rows that several batches kept. */
import { NO_CLASS } from "./classes.ts";
import type { ClassName } from "./counts.ts";
import type { ClusterName, Clusters, KeptRows, LabelRows } from "./rows.ts";

/** The batches must be of one kind. */
export function joinRows(batches: readonly KeptRows[]): KeptRows | undefined {
  const [first, second] = batches;
  if (!first || !second) return first;
  const classes = [...new Set(batches.flatMap((batch) => batch.classes))];
  const positions = new Map(classes.map((label, position) => [label, position]));
  const placesOf = (own: readonly ClassName[]): number[] => own.map((label) => positions.get(label) ?? NO_CLASS);
  const moved = (slots: Int32Array, own: readonly ClassName[]): Int32Array => {
    const places = placesOf(own);
    return slots.map((slot) => places[slot] ?? NO_CLASS);
  };
  const common = {
    classes,
    weights: concat(Float64Array, batches.map(({ weights }) => weights)),
    squares: concat(Float64Array, batches.map(({ squares }) => squares)),
    clusters: first.clusters && joinClusters(batches.flatMap(({ clusters }) => clusters ?? [])),
  };
  if (first.kind === "labels") {
    const cells = batches.flatMap((rows) =>
      rows.kind === "labels" ? widen(rows, placesOf(rows.classes), classes.length) : []
    );
    return { kind: "labels", ...common, cells: concat(Uint8Array, cells) };
  }
  const truth = concat(Int32Array, batches.flatMap((rows) => "truth" in rows ? moved(rows.truth, rows.classes) : []));
  if (first.kind === "ranks") {
    const credit = concat(Float64Array, batches.flatMap((rows) => rows.kind === "ranks" ? rows.credit : []));
    return { kind: "ranks", ...common, truth, credit };
  }
  const predicted = batches.flatMap((rows) => rows.kind === "classes" ? moved(rows.predicted, rows.classes) : []);
  return { kind: "classes", ...common, truth, predicted: concat(Int32Array, predicted) };
}

function concat<T extends Float64Array | Int32Array | Uint8Array>(Type: new (size: number) => T, parts: T[]): T {
  const all = new Type(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

/** A cluster with a name is the same in every batch. */
function joinClusters(batches: Clusters[]): Clusters {
  const known = new Map<ClusterName, number>();
  let count = 0;
  const idOf = (name: ClusterName): number => {
    const id = known.get(name) ?? count++;
    known.set(name, id);
    return id;
  };
  const ids = batches.map((batch) => {
    const places = batch.names?.map(idOf) ?? Array.from({ length: batch.count }, () => count++);
    return batch.ids.map((id) => places[id] ?? 0);
  });
  return { ids: concat(Int32Array, ids), count, names: known.size === count ? [...known.keys()] : undefined };
}

/** A tag that a batch never met is a true negative in all its rows. */
function widen({ cells, weights }: LabelRows, places: number[], width: number): Uint8Array {
  const wide = new Uint8Array(weights.length * width);
  for (let row = 0, i = 0; row < weights.length; row++) {
    for (let column = 0; column < places.length; column++) wide[row * width + places[column]!] = cells[i++]!;
  }
  return wide;
}
