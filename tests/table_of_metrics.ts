// @ts-nocheck tests carry no annotations
// Every metric with each kind of input that it takes. The shared properties run over this table.
import * as kit from "../mod.ts";
import { fc } from "./helpers.ts";

const label = (count) => fc.integer({ min: 0, max: count - 1 });
const score = fc.integer({ min: 0, max: 8 }).map((eighths) => eighths / 8);
const several = (value) => fc.array(value, { minLength: 3, maxLength: 3 });

const KINDS = {
  labels: [label(4), label(5)],
  binary: [label(2), label(2)],
  scores: [label(2), score],
  matrix: [label(3), several(score)],
  tags: [several(label(2)), several(label(2))],
  tagScores: [several(label(2)), several(score)],
};

const perClass = { return_per_class: true }, probas = { from_probas: true };

export const METRICS = [
  ["balancedAccuracy", "labels", { task: "multiclass", adjusted: true, ...perClass }],
  ["balancedAccuracy", "labels", { task: "multiclass", num_classes: 5, zero_division: NaN, definition: "one_vs_rest" }],
  ["balancedAccuracy", "labels", { task: "multiclass", ignore_index: 2, class_mask: [3, 0], ...perClass }],
  ["balancedAccuracy", "matrix", { task: "multiclass", ...perClass }],
  ["balancedAccuracy", "binary", perClass],
  ["balancedAccuracy", "scores", { threshold: 0 }],
  ["balancedAccuracy", "scores", { pos_label: 0, ...perClass }],
  ["balancedAccuracy", "scores", { threshold: "auto", ...perClass }],
  ["balancedAccuracyMultilabel", "tags", { average: "weighted", return_per_label: true }],
  ["balancedAccuracyMultilabel", "tagScores", { ...probas, threshold: "auto", class_mask: [2, 0], average: "micro" }],
  ["balancedTopkAccuracy", "matrix", { k_list: [1, 2], ties: "shared", return_support: true, ...perClass }],
  ["precisionRecallFscoreSupport", "labels", { beta: 2 }],
  ["precisionRecallFscoreSupport", "matrix", { min_score: 0.5, average: "micro" }],
  ["precisionRecallFscoreSupport", "tagScores", { ...probas, top_k: 2, average: "samples", labels: [0, 2] }],
  ["sensitivitySpecificitySupport", "labels", { average: "weighted" }],
  ["precisionScore", "scores", {}],
  ["recallScore", "labels", { average: null, labels: [7, 1] }],
  ["f1Score", "binary", { zero_division: 1 }],
  ["fbetaScore", "tags", { average: "macro", beta: 0.5 }],
  ["geometricMeanScore", "labels", { correction: 0.1 }],
  ["confusionMatrix", "labels", { normalize: "true" }],
  ["confusionMatrix", "scores", {}],
  ["confusionMatrix", "matrix", { min_score: 0.5 }],
  ["confusionMatrix", "tags", {}],
  ["thresholdCurve", "scores", {}],
  ["classificationReport", "labels", {}],
  ["classificationReport", "tagScores", probas],
].map(([name, kind, options]) => {
  const [references, predictions] = KINDS[kind];
  const row = fc.record({ references, predictions, sample_weight: fc.integer({ min: 0, max: 3 }), part: label(4) });
  const rows = fc.array(row, { minLength: 1, maxLength: 20 }).filter((rows) =>
    rows.some((row) => row.sample_weight > 0)
  );
  return { name, kind, options, metric: kit[name], rows };
});

/** Rows as the arrays of one call. */
export function columnsOf(rows, keys = ["references", "predictions", "sample_weight"]) {
  return Object.fromEntries(keys.map((key) => [key, rows.map((row) => row[key])]));
}
