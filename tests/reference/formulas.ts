// @ts-nocheck tests carry no annotations
// Every metric by brute force, under its public name. Each takes the rows as records, and the metric's options.
import { bestThreshold, counted, decide, everyCut, isMultilabel, outcomesOf, select, sum, weigh } from "./outcomes.ts";

const ratio = (part, whole, { zero_division = 0 }) => whole === 0 ? zero_division : part / whole;
const support = ({ tp, fn }) => tp + fn;
const recall = ({ tp, fn }, options) => ratio(tp, tp + fn, options);
const specificity = ({ tn, fp }, options) => ratio(tn, tn + fp, options);
const precision = ({ tp, fp }, options) => ratio(tp, tp + fp, options);
const balance = (outcomes, options) => (recall(outcomes, options) + specificity(outcomes, options)) / 2;

function fscore({ tp, fp, fn }, { beta = 1, ...options }) {
  return ratio((1 + beta ** 2) * tp, (1 + beta ** 2) * tp + beta ** 2 * fn + fp, options);
}

/** The weighted mean of the values that are not NaN. */
function mean(values, weights = values.map(() => 1)) {
  const defined = [...values.keys()].filter((at) => !Number.isNaN(values[at]));
  return sum(defined.map((at) => values[at] * weights[at])) / sum(defined.map((at) => weights[at]));
}

function pool(outcomes) {
  return Object.fromEntries(["tp", "fp", "fn", "tn"].map((key) => [key, sum(outcomes.map((each) => each[key]))]));
}

/** Results name their classes unless those are 0..K-1. */
const naming = (classes) => classes.some((label, at) => label !== at) && { classes };

/** The selected classes, their outcomes, and `score`, which averages a rate over them. */
function tally(rows, options, defaultAverage = null) {
  const { average = defaultAverage, pos_label = 1 } = options;
  const decided = decide(rows, options);
  const classes = average === "binary" ? [pos_label] : select(decided.classes, options);
  const outcomes = classes.map((label) => outcomesOf(decided.rows, label));
  const score = (rate, how = average) => {
    const rates = outcomes.map((each) => rate(each, options));
    if (how === null) return rates;
    if (how === "micro") return rate(pool(outcomes), options);
    if (how === "weighted") return mean(rates, outcomes.map(support));
    if (how !== "samples") return mean(rates);
    const samples = decided.rows.filter((row) => classes.some((label) => row.truth[label] !== null));
    const rateOfRow = (row) => rate(pool(classes.map((label) => outcomesOf([row], label))), options);
    return mean(samples.map(rateOfRow), samples.map((row) => row.weight));
  };
  const supports = average === null
    ? { support: score(support), ...naming(classes) }
    : { support: support(pool(outcomes)) };
  return { ...decided, classes, outcomes, score, supports };
}

export const precisionScore = (rows, options) => tally(rows, options, "binary").score(precision);
export const recallScore = (rows, options) => tally(rows, options, "binary").score(recall);
export const fbetaScore = (rows, options) => tally(rows, options, "binary").score(fscore);
export const f1Score = fbetaScore;

export function precisionRecallFscoreSupport(rows, options) {
  const { score, supports } = tally(rows, options);
  return { precision: score(precision), recall: score(recall), fscore: score(fscore), ...supports };
}

export function sensitivitySpecificitySupport(rows, options) {
  const { score, supports } = tally(rows, options);
  return { sensitivity: score(recall), specificity: score(specificity), ...supports };
}

export function geometricMeanScore(rows, { correction = 0, ...options }) {
  return Math.exp(mean(tally(rows, options).score(recall).map((value) => Math.log(value || correction))));
}

export function balancedAccuracy(rows, options) {
  const { rows: decided, trueClasses, tuned } = decide(rows, options);
  const oneVsRest = options.definition === "one_vs_rest";
  const classes = select(trueClasses, options);
  const outcomes = new Map(trueClasses.map((label) => [label, outcomesOf(decided, label)]));
  const rates = (rate, labels = classes) => labels.map((label) => rate(outcomes.get(label), options));
  const score = mean(rates(oneVsRest ? balance : recall));
  const chance = oneVsRest ? 1 / 2 : 1 / rates(recall, trueClasses).filter((value) => !Number.isNaN(value)).length;
  return {
    balanced_accuracy: options.adjusted ? (score - chance) / (1 - chance) : score,
    ...tuned !== undefined && { optimal_threshold: tuned },
    ...options.return_per_class &&
      { per_class_recall: rates(recall), support_per_class: rates(support), ...naming(classes) },
  };
}

export function balancedAccuracyMultilabel(rows, options) {
  const { score, classes, tuned } = tally(rows, options, "macro");
  return {
    balanced_accuracy: score(balance),
    ...tuned && { per_label_thresholds: tuned, ...naming(classes) },
    ...options.return_per_label &&
      { per_label_ba: score(balance, null), support_per_label: score(support, null), ...naming(classes) },
  };
}

export function balancedTopkAccuracy(rows, options) {
  const { k = 1, k_list, ties = "first", return_per_class, return_support } = options;
  const columns = decide(rows, options).classes;
  const classes = select(columns, options);
  const ranked = counted(rows, options).map(({ references, predictions, sample_weight = 1 }) => {
    const own = columns.indexOf(references);
    const higher = predictions.filter((score) => score > predictions[own]).length;
    const tied = [...predictions.keys()].filter((column) => predictions[column] === predictions[own]);
    const amongTied = { first: [tied.indexOf(own)], last: [tied.toReversed().indexOf(own)], shared: [...tied.keys()] };
    return { truth: references, places: amongTied[ties].map((place) => higher + place), weight: sample_weight };
  });
  const byClass = classes.map((label) => ranked.filter((row) => row.truth === label));
  const credit = ({ places, weight }, k) => weight * places.filter((place) => place < k).length / places.length;
  const recalls = (k) => byClass.map((own) => ratio(sum(own.map((row) => credit(row, k))), weigh(own), options));
  const atEachK = (valueAt) => k_list ? Object.fromEntries(k_list.map((k) => [k, valueAt(k)])) : valueAt(k);
  return {
    balanced_topk_accuracy: atEachK((k) => mean(recalls(k))),
    ...return_per_class && { per_class_recall: atEachK(recalls), ...naming(classes) },
    ...return_support && { support_per_class: byClass.map(weigh), ...naming(classes) },
  };
}

export function confusionMatrix(rows, options) {
  const { normalize, ignore_index } = options;
  const { rows: decided, classes, outcomes } = tally(rows, options);
  if (isMultilabel(rows)) {
    return { confusion_matrix: outcomes.map(({ tn, fp, fn, tp }) => [[tn, fp], [fn, tp]]), ...naming(classes) };
  }
  // The last column holds the rows that predicted no class.
  const columnOf = (said) => said === undefined || said === ignore_index ? classes.length : classes.indexOf(said);
  const counts = classes.map(() => Array(classes.length + 1).fill(0));
  for (const { truth, said, weight } of decided) {
    if (classes.includes(truth) && columnOf(said) >= 0) counts[classes.indexOf(truth)][columnOf(said)] += weight;
  }
  const rowTotals = counts.map(sum);
  const columnTotals = counts[0].map((_, column) => sum(counts.map((row) => row[column])));
  const totals = {
    true: (row) => rowTotals[row],
    pred: (_, column) => columnTotals[column],
    all: () => sum(rowTotals),
  };
  const cells = counts.map((each, row) =>
    each.map((count, column) => ratio(count, totals[normalize]?.(row, column) ?? 1, {}))
  );
  return {
    confusion_matrix: cells.map((row) => row.slice(0, -1)),
    ...columnTotals.at(-1) > 0 && { unassigned: cells.map((row) => row.at(-1)) },
    ...normalize && { normalize },
    ...naming(classes),
  };
}

export function thresholdCurve(rows, options) {
  const cuts = everyCut(counted(rows, options), options.pos_label ?? 1);
  const along = (rate) => cuts.map((cut) => rate(cut, options));
  return {
    ...Object.fromEntries(["tp", "fp", "fn", "tn"].map((key) => [key, cuts.map((cut) => cut[key])])),
    thresholds: cuts.map((cut) => cut.threshold),
    sensitivity: along(recall),
    specificity: along(specificity),
    precision: along(precision),
    youden_j: along(balance).map((value) => 2 * value - 1),
    optimal_threshold: bestThreshold(cuts),
  };
}

/** All of the report but the bounds of each recall. */
export function classificationReport(rows, options) {
  const { classes, outcomes, score } = tally(rows, options);
  const multilabel = isMultilabel(rows);
  const rates = (valueOf) => ({
    precision: valueOf(precision),
    recall: valueOf(recall),
    specificity: valueOf(specificity),
    f1: valueOf(fscore),
  });
  const { tp, fp, fn, tn } = pool(outcomes);
  const balanced = multilabel ? balancedAccuracyMultilabel : balancedAccuracy;
  return {
    multilabel,
    level: 0.95,
    rows: outcomes.map((own, at) => ({
      class: classes[at],
      support: support(own),
      ...rates((rate) => rate(own, options)),
    })),
    summary: {
      accuracy: multilabel ? (tp + tn) / (tp + fp + fn + tn) : tp / (tp + fn),
      balanced_accuracy: balanced(rows, options).balanced_accuracy,
      support: tp + fn,
      ...Object.fromEntries(["macro", "weighted", "micro"].map((how) => [how, rates((rate) => score(rate, how))])),
    },
  };
}
