/** Counts a multilabel table: a 0/1 matrix of references against 0/1 predictions or scores. */
import { NO_CLASS } from "../count/classes.ts";
import { emptyCounts } from "../count/counts.ts";
import { countIndicators, countSamples, cutIndicators, markTop, OUTCOMES } from "../count/indicators.ts";
import { readBlocks } from "./blocks.ts";
import { checkColumnCount, checkColumnOrder, columnNames } from "../task/columns.ts";
import { readScores } from "../table/bad_values.ts";
import { scratch } from "../table/grid.ts";
import { keepScores } from "./kept_scores.ts";
import { firstClasses } from "../table/labels.ts";
import type { Settings } from "../options/settings.ts";
import { countBlank, isBlank, pickSums, refuseOptions, type Scan } from "./scan.ts";
import { selectClasses } from "../task/selection.ts";
import type { Table } from "../table/table.ts";
import { Vocabulary, type VocabularyRules } from "./vocabulary.ts";

const FAULTS: VocabularyRules["outside"] = {
  references: ["Multilabel `references` must be 0/1.", "Give each label a 0/1 column, or skip it with `ignore_index`."],
  predictions: ["Multilabel `predictions` must be 0/1.", "For scores pass `from_probas: true`."],
};

export function* scanIndicators(table: Table, settings: Settings): Scan {
  if (isBlank(table, settings)) return countBlank(table, settings);
  checkShapes(table, settings);
  const { references, predictions } = table, { width } = references;
  const { threshold, from_probas, raw_scores, ignore_index: ignore } = settings;
  const classes = settings.classes ?? columnNames(references) ?? firstClasses(width);
  const named = { kind: "multilabel", classes, declared: true, indexed: typeof classes[0] === "string" } as const;
  const columns = selectClasses(named, settings).chosen.map(({ position }) => position);
  const topK = threshold === undefined ? settings.top_k : undefined;
  const thresholds = spreadThresholds(settings, columns, width);
  const keeper = from_probas && threshold === "auto" ? keepScores(table, settings, columns, 1) : undefined;

  const vocabulary = new Vocabulary({ labels: [0, 1], admits: "nothing", text: false, ignore, outside: FAULTS });
  const counts = emptyCounts(), sums = new Float64Array(4 * width);
  const truthBuffer = scratch(Int32Array), predictedBuffer = scratch(Int32Array);
  for (const block of readBlocks(table, settings, counts)) {
    const { weights } = block, truth = vocabulary.encode(references, block, truthBuffer(weights.length));
    let predicted: Int32Array = predictedBuffer(weights.length);
    if (from_probas) {
      const scores = readScores(predictions, block, raw_scores ? undefined : "multilabel");
      keeper?.add(block, truth, scores);
      if (topK) markTop(scores, width, topK, predicted);
      else cutIndicators(scores, thresholds, predicted);
    } else {
      predicted = vocabulary.encode(predictions, block, predicted);
      // A prediction of `ignore_index` is wrong whatever the truth.
      for (let i = -1; ignore !== undefined && (i = predicted.indexOf(NO_CLASS, i + 1)) >= 0;) {
        predicted[i] = 1 - truth[i]!;
      }
    }
    const cells = { truth, predicted, weights, classes };
    countIndicators(cells, sums);
    if (settings.average === "samples") countSamples(cells, width, columns, counts.cells);
    yield cells;
  }

  const slots = firstClasses(width);
  OUTCOMES.forEach((outcome, offset) => counts.sums[outcome] = pickSums(sums, slots, 4, offset));
  return { ...counts, ...named, kept: keeper?.kept ?? [] };
}

function checkShapes({ references, predictions }: Table, settings: Settings): void {
  const vector = [references, predictions].find((grid) => !grid.matrix);
  if (vector) {
    throw new TypeError(
      `Multilabel expects 2D arrays, one column per label, but \`${vector.argument}\` has one value per row. ` +
        "For one class per row use `balancedAccuracy`; for lists of labels see `toIndicators`.",
    );
  }
  if (references.width !== predictions.width) {
    throw new TypeError(
      `Mismatch in the number of predictions per row (${predictions.width}) and references per row ` +
        `(${references.width}). Give both one column per label.`,
    );
  }
  checkColumnCount(references, settings);
  checkColumnOrder(predictions, columnNames(references), "those of `references`");
  if (typeof settings.classes?.[0] === "string") checkColumnOrder(references, settings.classes, "`classes`");
  refuseOptions(settings, ["task", "min_score"], "is for one label per row, but `references` is a matrix.");
  if (!settings.from_probas) refuseOptions(settings, ["top_k"], "ranks scores, so it needs `from_probas: true`.");
  if (settings.top_k! > references.width) {
    throw new RangeError(`\`top_k\` must be in 1..${references.width}, the number of labels; got ${settings.top_k}.`);
  }
  if (settings.average === "samples" && settings.threshold === "auto") {
    throw new RangeError('`average: "samples"` needs fixed thresholds. Tune first, then pass `per_label_thresholds`.');
  }
}

/** A threshold for every column, from one for all or one for each scored column. */
function spreadThresholds({ threshold }: Settings, columns: number[], width: number): Float64Array {
  const thresholds = new Float64Array(width).fill(typeof threshold === "number" ? threshold : 0.5);
  if (!Array.isArray(threshold)) return thresholds;
  if (threshold.length !== columns.length) {
    throw new RangeError(
      `\`threshold\` must have one entry per scored label (${columns.length}); got ${threshold.length}.`,
    );
  }
  columns.forEach((column, index) => thresholds[column] = threshold[index]!);
  return thresholds;
}
