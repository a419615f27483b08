/** Counts how often the true class is among the k best scores. */
import { emptyCounts } from "../count/counts.ts";
import { countCredit, creditRanks, rankRows } from "../count/ranks.ts";
import { readBlocks } from "./blocks.ts";
import { declareClasses } from "../task/classes.ts";
import { readScores } from "../table/bad_values.ts";
import { scratch } from "../table/grid.ts";
import { firstClasses } from "../table/labels.ts";
import { checkLimit, MAX_RESULT_CELLS } from "../messages/limits.ts";
import type { Settings } from "../options/settings.ts";
import { countBlank, isBlank, pickSums, type Scan } from "./scan.ts";
import { singleLabels } from "./classes.ts";
import type { Table } from "../table/table.ts";

/** The values of k that a call asks for. */
export function wantedRanks({ k, k_list }: Settings): number[] {
  return k_list ?? [k ?? 1];
}

export function* scanRanks(table: Table, settings: Settings): Scan {
  if (isBlank(table, settings)) return countBlank(table, settings);
  const references = singleLabels(table), { predictions } = table, { width } = predictions, ks = wantedRanks(settings);
  if (!predictions.matrix) {
    throw new TypeError("`predictions` must be a 2D matrix of scores, one column per class; got one value per row.");
  }
  const tooLarge = ks.find((k) => k > width);
  if (tooLarge) throw new RangeError(`\`k\` must be in 1..${width}, the number of classes; got ${tooLarge}.`);
  checkLimit(ks.length * width, MAX_RESULT_CELLS, "The length of `k_list` times the classes", "Ask for fewer k.");

  const { vocabulary, classes, indexed } = declareClasses(table, settings, false);
  const counts = emptyCounts(), sums = ks.map(() => new Float64Array(2 * width));
  const [truthBuffer, beforeBuffer, sharingBuffer] = [scratch(Int32Array), scratch(Int32Array), scratch(Int32Array)];
  const creditBuffer = scratch(Float64Array);
  for (const block of readBlocks(table, settings, counts)) {
    const { start, end, weights } = block, size = weights.length;
    const truth = vocabulary.encode(references, block, truthBuffer(size));
    const before = beforeBuffer(size), sharing = sharingBuffer(size), credit = creditBuffer(size);
    const { flat } = predictions;
    const scores = flat instanceof Float32Array
      ? flat.subarray(start * width, end * width)
      : predictions.numbers(start, end);
    if (!rankRows(scores, truth, weights, settings.ties!, before, sharing)) readScores(predictions, block);
    ks.forEach((k, index) => {
      creditRanks(before, sharing, k, credit);
      countCredit(truth, credit, weights, sums[index]!);
    });
    yield { truth, credit, weights, classes: classes! };
  }

  const slots = firstClasses(width);
  ks.forEach((k, index) => {
    counts.sums[`fn@${k}`] = pickSums(sums[index]!, slots, 2, 0);
    counts.sums[`tp@${k}`] = pickSums(sums[index]!, slots, 2, 1);
  });
  return { ...counts, kind: "ranks", classes: classes!, declared: true, indexed };
}
