/** The table of counts that every metric reads, and how two of them add up. */

/** A class as results name it. Booleans become 0 and 1; a bigint stays one only beyond 2^53. */
export type ClassName = number | bigint | string;

/** Rows whose threshold is still to be chosen. `weights` is absent when every row counts once. */
export interface Scored {
  scores: Float64Array;
  positive: Uint8Array;
  weights?: Float64Array;
}

/** What was counted: many classes, two by label, two by score, ranks of the true class, or 0/1 matrices. */
export const KINDS = ["multiclass", "binary", "scores", "ranks", "multilabel"] as const;

/** Everything that a metric needs to know about some rows. Accumulators store these fields by name. */
export interface Counts {
  kind: (typeof KINDS)[number];
  classes: ClassName[];
  /** The classes were fixed beforehand, so their order holds and each counts even without a row. */
  declared: boolean;
  /** The classes are names for positions, so an option may refer to one by either. */
  indexed: boolean;
  /** Sums of weights by name ("tp", "fn", "tp@5"), each with an entry per class. */
  sums: Record<string, number[]>;
  /** Sums that do not fit a list per class: pairs of confused classes, or patterns of a multilabel row. */
  cells: Map<string, number>;
  /** Batches of scores for each threshold still to be chosen. */
  kept: Scored[][];
  /** How many rows (cells, for multilabel) were counted, ignored, and dropped for a null. */
  counted: number;
  ignored: number;
  dropped: number;
  /** Some weight was not a whole number. */
  fractional: boolean;
  /** The same rows with each weight squared, for intervals. Rows without weights are their own squares. */
  squared?: Counts;
}

/** Counts of no rows. */
export function emptyCounts(): Counts {
  const totals = { counted: 0, ignored: 0, dropped: 0, fractional: false };
  const classes = { classes: [], declared: false, indexed: false };
  return { kind: "multiclass", ...classes, sums: {}, cells: new Map(), kept: [], ...totals };
}

/** Adds to one of the sparse sums. */
export function addCell<Key>(cells: Map<Key, number>, key: Key, weight: number): void {
  cells.set(key, (cells.get(key) ?? 0) + weight);
}

/** The key in `cells` for rows of one class that were predicted as another. */
export function pairKey(truth: ClassName, predicted: ClassName): string {
  return JSON.stringify([String(truth), String(predicted)]);
}

/** Adds two tables that are known to be compatible, lining up their classes. Neither is changed. */
export function addCounts(a: Counts, b: Counts): Counts {
  const classes = [...new Set([...a.classes, ...b.classes])];
  const position = new Map(classes.map((label, index) => [label, index]));
  const sums: Counts["sums"] = {};
  for (const part of [a, b]) {
    for (const [name, values] of Object.entries(part.sums)) {
      const total = sums[name] ??= classes.map(() => 0);
      values.forEach((value, index) => total[position.get(part.classes[index]!)!]! += value);
    }
  }
  const cells = new Map(a.cells);
  for (const [key, weight] of b.cells) addCell(cells, key, weight);
  return {
    kind: a.kind,
    classes,
    declared: a.declared,
    indexed: a.indexed,
    sums,
    cells,
    kept: a.kept.map((batches, index) => batches.concat(b.kept[index]!)),
    counted: a.counted + b.counted,
    ignored: a.ignored + b.ignored,
    dropped: a.dropped + b.dropped,
    fractional: a.fractional || b.fractional,
    ...(a.squared || b.squared) && { squared: addCounts(a.squared ?? a, b.squared ?? b) },
  };
}
