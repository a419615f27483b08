import { sum } from "./count/arithmetic.ts";
import { type Counts, pairKey } from "./count/counts.ts";
import { checkLimit, MAX_RESULT_CELLS } from "./messages/limits.ts";
import { showList } from "./messages/show.ts";
import { defineMetric, evaluate, type Metric, scanAnyTask } from "./metric.ts";
import { CLASS_OPTIONS, DECISION_OPTIONS, type Settings } from "./options/settings.ts";
import type { ClassOptions, DecisionOptions, Vector } from "./options/types.ts";
import type { Notes, Tuned } from "./score/results.ts";
import { labelsOf, notes, type Tally, tallyCounts } from "./score/tally.ts";

/** Options for {@linkcode confusionMatrix}. */
export interface ConfusionMatrixOptions extends ClassOptions, DecisionOptions {
  /** Divides each cell by the total of its true class, of its predicted class, or of the whole matrix. */
  normalize?: "true" | "pred" | "all" | null;
}

/** The result of {@linkcode confusionMatrix}. */
export interface ConfusionMatrixResult<Cells = number[][] | number[][][]> extends Notes, Partial<Tuned> {
  /** A row per true class and a column per predicted class. Multilabel has `[[tn, fp], [fn, tp]]` for each label. */
  confusion_matrix: Cells;
  /** For each true class, the rows that predicted no class: below `min_score`, or equal to `ignore_index`. */
  unassigned?: number[];
  /** How the cells were divided, if they were. */
  normalize?: "true" | "pred" | "all";
}

/** The matrix's type for a type of `references`. A column name or a Series could hold either; one label is assumed. */
export type ConfusionCells<References> = References extends readonly (ArrayLike<unknown> & object)[] ? number[][][]
  : References extends Vector | string ? number[][]
  : number[][][];

/**
 * How the rows of each true class were predicted, as counts or sums of weights. Memory grows with the square of the
 * classes.
 *
 * @example
 * ```ts
 * import { confusionMatrix } from "@balanced/metrics";
 * import { assertEquals } from "@std/assert";
 *
 * const input = { references: ["cat", "cat", "dog"], predictions: ["cat", "dog", "dog"] };
 * assertEquals(confusionMatrix(input), { confusion_matrix: [[1, 1], [0, 1]], classes: ["cat", "dog"] });
 * assertEquals(confusionMatrix({ ...input, normalize: "true" }).confusion_matrix[0], [0.5, 0.5]);
 * ```
 */
export function confusionMatrix<References extends ConfusionMatrixOptions["references"]>(
  options: ConfusionMatrixOptions & { references: References },
): ConfusionMatrixResult<ConfusionCells<References>> {
  return evaluate(CONFUSION_MATRIX, options, arguments[1]) as ConfusionMatrixResult<ConfusionCells<References>>;
}

const CONFUSION_MATRIX: Metric<ConfusionMatrixResult> = defineMetric(confusionMatrix, {
  name: "confusionMatrix",
  options: [...CLASS_OPTIONS, ...DECISION_OPTIONS, "normalize"],
  defaults: {},
  scan(table, settings, needs) {
    const { labels, class_mask, classes, num_classes } = settings;
    if (!table.references.matrix) checkSize((labels ?? class_mask ?? classes)?.length ?? num_classes ?? 0);
    return scanAnyTask(table, settings, { ...needs, confusions: true });
  },
  score(counts, settings) {
    const tally = tallyCounts(counts, settings), { normalize } = settings;
    const cells = tally.multilabel ? perLabel(tally, settings) : perPair(tally, counts, settings);
    return { ...cells, ...normalize && { normalize }, ...notes(tally, true) };
  },
});

function checkSize(classes: number): void {
  checkLimit(
    classes ** 2,
    MAX_RESULT_CELLS,
    "The number of cells of the confusion matrix",
    "Select classes with `labels`.",
  );
}

function perLabel(tally: Tally, settings: Settings): Pick<ConfusionMatrixResult, "confusion_matrix"> {
  const matrices = tally.selected.map(({ tn, fp, fn, tp }) => [[tn, fp], [fn, tp]]);
  const empty = matrices.map((matrix) => divide(matrix, settings).length > 0);
  warnEmpty(labelsOf(tally.selected).filter((_, index) => empty[index]), tally);
  return { confusion_matrix: matrices };
}

function perPair(tally: Tally, counts: Counts, settings: Settings): ConfusionMatrixResult {
  const classes = labelsOf(tally.selected), size = classes.length;
  checkSize(size);
  const position = new Map(classes.map((label, index) => [String(label), index]));
  // A last column, cut off below, holds the rows that predicted nothing, so that totals include them.
  const matrix = tally.selected.map(({ tp, fn }, index) => {
    const row = new Array<number>(size + 1).fill(0);
    row[index] = tp;
    row[size] = fn;
    return row;
  });
  const [first, second] = tally.all, known = new Set(tally.all.map(({ label }) => String(label)));
  const pairs = counts.kind !== "scores" ? counts.cells : new Map([
    [pairKey(first!.label, second!.label), first!.fn],
    [pairKey(second!.label, first!.label), second!.fn],
  ]);
  for (const [key, weight] of pairs) {
    const [truth, predicted] = JSON.parse(key) as [string, string];
    const row = matrix[position.get(truth) ?? -1], column = position.get(predicted);
    if (row && known.has(predicted)) row[size]! -= weight;
    if (row && column !== undefined) row[column] = weight;
  }
  // What is left of a class's misses can be mere rounding.
  matrix.forEach((row, index) => row[size] = row[size]! > 1e-10 * tally.selected[index]!.fn ? row[size]! : 0);

  warnEmpty(divide(matrix, settings).filter((index) => index < size).map((index) => classes[index]), tally);
  const unassigned = matrix.map((row) => row.pop()!);
  return { confusion_matrix: matrix, ...sum(unassigned) > 0 && { unassigned } };
}

/** Normalises in place. Returns the rows or columns whose total is 0, which stay 0. */
function divide(matrix: number[][], { normalize }: Settings): number[] {
  if (!normalize || matrix.length === 0) return [];
  const byRow = matrix.map(sum);
  const totals = normalize === "pred" ? matrix[0]!.map((_, j) => sum(matrix.map((row) => row[j]!))) : byRow;
  const all = sum(byRow);
  matrix.forEach((row, i) =>
    row.forEach((cell, j) =>
      row[j] = cell && cell / (normalize === "all" ? all : totals[normalize === "pred" ? j : i]!)
    )
  );
  return normalize === "all" ? [] : totals.flatMap((total, index) => total === 0 ? [index] : []);
}

function warnEmpty(classes: unknown[], tally: Tally): void {
  if (classes.length === 0) return;
  tally.warnings.push(`\`normalize\` has a total of 0 to divide by for ${showList(classes)}, so those cells are 0.`);
}
