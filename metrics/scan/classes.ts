/** Counts a single-label table, whose predictions are labels, a matrix of scores, or one score per row. */
import { ClassCounter } from "../count/class_counter.ts";
import { argmax, cutBinary } from "../count/classes.ts";
import { emptyCounts, pairKey } from "../count/counts.ts";
import { hasFraction } from "../count/doubles.ts";
import { readBlocks } from "./blocks.ts";
import { declareClasses, findPositive, firstValue } from "../task/classes.ts";
import { readScores } from "../table/bad_values.ts";
import { holdsIntegers, scratch } from "../table/grid.ts";
import { keepScores } from "./kept_scores.ts";
import { firstClasses } from "../table/labels.ts";
import type { Settings } from "../options/settings.ts";
import { countBlank, isBlank, pickSums, refuseOptions, type Scan } from "./scan.ts";
import type { Table } from "../table/table.ts";

/** What a metric needs besides the sums per class. */
export interface Needs {
  /** Which classes are confused with which. */
  confusions?: boolean;
  /** The predictions are scores even if each is 0 or 1. */
  scores?: boolean;
  /** More rows may follow. */
  batch?: boolean;
}

export function* scanClasses(given: Table, settings: Settings, needs: Needs = {}): Scan {
  if (isBlank(given, settings)) return countBlank(given, settings);
  const table = checkShapes(given, settings), { references, predictions } = table;
  const { task, threshold, raw_scores, pos_label, average } = settings;
  const scored = !predictions.matrix && task !== "multiclass" && (needs.scores || holdsScores(table, settings));
  const implied = threshold !== undefined || average === "binary" && pos_label !== undefined;
  const binary = scored || task === "binary" || task === undefined && !predictions.matrix && implied;

  const { vocabulary, classes, indexed } = declareClasses(table, settings, binary);
  const named = classes ?? vocabulary.labels;
  const positive = scored || binary && pos_label !== undefined ? findPositive(named, indexed, settings) : -1;
  const keeper = scored && threshold === "auto" ? keepScores(table, settings, [0], positive) : undefined;

  const counts = emptyCounts(), counter = new ClassCounter(references.rows, needs.confusions);
  const truthBuffer = scratch(Int32Array), predictedBuffer = scratch(Int32Array);
  for (const block of readBlocks(table, settings, counts)) {
    const { weights } = block, truth = vocabulary.encode(references, block, truthBuffer(weights.length));
    let predicted: Int32Array = predictedBuffer(weights.length);
    if (scored) {
      const scores = readScores(predictions, block, raw_scores ? undefined : "binary");
      keeper?.add(block, truth, scores);
      if (keeper) continue;
      cutBinary(scores, threshold as number ?? 0.5, truth, positive, predicted);
    } else if (predictions.matrix) {
      argmax(readScores(predictions, block), predictions.width, settings.min_score ?? -Infinity, predicted);
    } else predicted = vocabulary.encode(predictions, block, predicted);

    counter.add(truth, predicted, weights, named.length);
    yield { truth, predicted, weights, classes: named };
  }

  const { sums, confusions } = counter.finish();
  const occurs = (slot: number): boolean =>
    named[slot] !== settings.ignore_index && sums[4 * slot + 4]! + sums[4 * slot + 5]! + sums[4 * slot + 6]! > 0;
  const slots = firstClasses(named.length).filter((slot) => classes || binary || occurs(slot));
  for (const [truth, predicted, weight] of confusions) {
    counts.cells.set(pairKey(named[truth]!, named[predicted]!), weight);
  }
  return {
    ...counts,
    kind: scored ? "scores" : binary ? "binary" : "multiclass",
    classes: slots.map((slot) => named[slot]!),
    declared: classes !== undefined,
    indexed,
    sums: { fn: pickSums(sums, slots, 4, 4), tp: pickSums(sums, slots, 4, 5), fp: pickSums(sums, slots, 4, 6) },
    kept: keeper?.kept ?? [],
  };
}

/** Refuses shapes and options that do not fit a single-label task. A single column of scores counts as a vector. */
function checkShapes(table: Table, settings: Settings): Table {
  const references = singleLabels(table), { task, threshold } = settings;
  const matrix = table.predictions.matrix && (table.predictions.width > 1 || task === "multiclass");
  if (matrix && task === "binary") {
    throw new TypeError(
      `A binary task takes one label or score per row, but \`predictions\` has ${table.predictions.width} columns. ` +
        'Pass only the positive class\'s column, or `task: "multiclass"` to take the best column.',
    );
  }
  refuseOptions(settings, ["from_probas", "top_k"], "is for multilabel, where `references` is a matrix. Leave it out.");
  if (matrix) refuseOptions(settings, ["threshold"], "cuts one score per row, not a matrix, whose best column wins.");
  else refuseOptions(settings, ["min_score"], "needs a matrix of scores. For one score per row use `threshold`.");
  if (Array.isArray(threshold)) {
    throw new TypeError('`threshold` as a list is for multilabel. Give a number or "auto".');
  }
  return { ...table, references, predictions: { ...table.predictions, matrix } };
}

/** The references of a single-label task. */
export function singleLabels({ references }: Table): Table["references"] {
  if (references.width === 1) return references;
  throw new TypeError(
    `\`references\` must have one label per row; got ${references.width} columns. For several labels per row use ` +
      "`balancedAccuracyMultilabel`; for one-hot rows pass the position of each 1.",
  );
}

/** Scores are numbers that cannot all be labels: some fraction, numbers beside text classes, or `raw_scores`. */
function holdsScores(table: Table, settings: Settings): boolean {
  const { references, predictions } = table;
  if (typeof firstValue(predictions, settings) === "string") return false;
  if (settings.raw_scores) return true;
  if (settings.pos_label !== undefined && typeof firstValue(references, settings) === "string") return true;
  if (holdsIntegers(predictions.flat)) return false;
  for (const { start, end, weights } of readBlocks(table, settings, emptyCounts())) {
    if (!predictions.integers(start, end) && hasFraction(predictions.numbers(start, end), weights)) return true;
  }
  return false;
}
