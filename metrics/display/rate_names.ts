/** What rates and metrics are called on a chart or in a table. */

/** A rate that a chart can draw for each class. `"f1"` also stands for an F-score with another beta. */
export type RateName = "precision" | "recall" | "specificity" | "f1";

/** The metric functions whose names do not read well as words. */
const METRIC_NAMES = new Map([
  ["f1Score", "F1"],
  ["fbetaScore", "F-beta"],
  ["rocAucScore", "ROC AUC"],
  ["matthewsCorrcoef", "Matthews correlation"],
  ["cohenKappaScore", "Cohen's kappa"],
  ["jaccardScore", "Jaccard index"],
]);

/** What a metric function measures: "geometric mean" for `geometricMeanScore`. */
export function metricName(functionName: string): string {
  const words = functionName.replace(/Score$/, "").replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return METRIC_NAMES.get(functionName) ?? words;
}

/** A result does not state its beta, so its F-scores are called F1 only if that is what they equal. */
export function fscoreName(precisions: unknown[], recalls: unknown[], fscores: unknown[]): string {
  const differsFromF1 = fscores.some((fscore, index) => {
    const precision = Number(precisions[index]);
    const recall = Number(recalls[index]);
    return Math.abs(Number(fscore) - 2 * precision * recall / (precision + recall)) > 1e-9;
  });
  return differsFromF1 ? "F-score" : "F1";
}

/** "a, b and c". */
export function joinWords(words: string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} and ${words.at(-1)}` : words.join();
}
