// @ts-nocheck tests carry no annotations
// The work that is timed. A case gives our call, and peers as [name, how many times faster we aim to be, run].
import { ConfusionMatrix } from "npm:ml-confusion-matrix@2.0.0";
import pl from "npm:nodejs-polars@0.25.2";
import { seededUniform } from "../../metrics/interval/random.ts";
import * as kit from "../../mod.ts";
import { floor, python, time } from "./measure.ts";

const random = seededUniform(1);
const M = 1_000_000;
const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
const sigmoid = (x) => 1 / (1 + Math.exp(-x));

/** 100 classes with a long tail, 80% right. */
function labels(rows) {
  const y = new Int32Array(rows).map(() => random() ** 3 * 100);
  const guess = (label) => random() < 0.8 ? label : random() * 100;
  return { y, p: y.map(guess), other: y.map(guess) };
}

function scores(rows, score) {
  const y = new Int32Array(rows).map(() => +(random() < 0.1));
  return { y, p: new Float64Array(rows).map((_, i) => score(y[i])) };
}

const multiclass = (references, predictions, rest) =>
  kit.balancedAccuracy({ references, predictions, task: "multiclass", ...rest }).balanced_accuracy;
const tuned = (references, predictions) =>
  kit.balancedAccuracy({ references, predictions, threshold: "auto" }).balanced_accuracy;
const informative = (y) => sigmoid(normal() + 2 * y - 1);

/** Shows every loop other array types first, as a notebook would. */
export function warmUp() {
  const { y, p } = labels(50_000);
  const binary = scores(50_000, informative);
  const dims = [500, 100];
  const forms = [Uint8Array, Int16Array, Uint32Array, Float32Array, Float64Array, Array].map((Type) => (a) =>
    Type.from(a)
  );
  for (const form of [...forms, (a) => BigInt64Array.from(a, (value) => BigInt(Math.round(value)))]) {
    multiclass(form(y), form(p));
    multiclass(form(y), form(p), { sample_weight: form(p), ignore_index: 3 });
    const predictions = { a: form(p), b: form(y) };
    kit.compareModels(kit.balancedAccuracy, { references: form(y), predictions, task: "multiclass" });
    tuned(form(binary.y), form(binary.p));
    kit.balancedTopkAccuracy({ references: form(y.subarray(0, 500)), predictions: { data: form(p), dims }, k: 5 });
    const cells = { data: form(binary.y), dims };
    kit.balancedAccuracyMultilabel({ references: cells, predictions: cells });
  }
  multiclass(Array.from(y, String), Array.from(p, String));
}

function threshold(score, ...targets) {
  const { y, p } = scores(10 * M, score);
  const peers = [["`roc_curve` and argmax", "roc_curve"], ["NumPy argsort and cumsum", "argsort"]];
  return {
    ours: () => tuned(y, p),
    floor: () => floor(y, p),
    peers: targets.map((target, i) => [peers[i][0], target, () => python(peers[i][1], y, p, 1)]),
  };
}

function frame(name, target) {
  const { y, p } = labels(10 * M);
  const data = pl.DataFrame([pl.Series("y", y), pl.Series("p", p)]).select(name("y").alias("y"), name("p").alias("p"));
  const query = (engine) => () =>
    data.lazy().groupBy("y", false).agg(pl.col("y").eq(pl.col("p")).mean().alias("recall")).collectSync({ engine })
      .getColumn("recall").mean();
  const quicker = () => ["in-memory", "streaming"].map((engine) => time(query(engine))).sort((a, b) => a.ms - b.ms)[0];
  return { ours: () => multiclass("y", "p", { data }), peers: [["a Polars query", target, quicker]] };
}

function interval(rows, compare) {
  const { y, p, other } = labels(rows);
  const options = { references: y, predictions: p, task: "multiclass" };
  return {
    ours: () =>
      compare
        ? kit.compareModels(kit.balancedAccuracy, { ...options, predictions: { p, other } }).scores.p
        : kit.confidenceInterval(kit.balancedAccuracy, options).estimate,
    peers: [["the metric alone", rows >= M ? 1 / 3 : undefined, () => time(() => multiclass(y, p))]],
  };
}

/** A tenth of the rows, ten times over, which takes as long if time is linear. */
function linear({ y, p }, metric) {
  const tenths = () => {
    for (let i = 0; i < 10; i++) metric(y.subarray(i * M, (i + 1) * M), p.subarray(i * M, (i + 1) * M));
  };
  return { ours: () => metric(y, p), peers: [["ours on 1M, ten times", undefined, () => time(tenths)]] };
}

export const CASES = {
  "10M Int32 labels, 100 classes"() {
    const { y, p } = labels(10 * M);
    return {
      ours: () => multiclass(y, p),
      floor: () => floor(y, p),
      peers: [
        ["`balanced_accuracy_score`", 40, () => python("balanced_accuracy_score", y, p, 100)],
        ["`np.bincount`", 1.5, () => python("bincount", y, p, 100)],
      ],
    };
  },
  "auto threshold, 10M float64 scores": () => threshold(informative, 40, 8),
  "auto threshold, clustered within 1e-6": () =>
    threshold((y) => random() < 1e-5 ? random() : 0.5 + 1e-6 * informative(y), 3),
  "auto threshold, saturated": () => threshold((y) => sigmoid(40 * (normal() + 2 * y - 1.5)), 3),
  "auto threshold, heavily tied": () => threshold((y) => Math.round(20 * informative(y)) / 20, 3),
  "auto threshold, uninformative": () => threshold(random, 3),
  "top-5, 50,000 × 1,000 float32"() {
    const y = new Int32Array(50_000).map((_, i) => i < 1000 ? i : random() ** 3 * 1000);
    const p = new Float32Array(50 * M).map(random);
    y.forEach((label, row) => p[row * 1000 + label] = Math.fround(1.005 - random() ** 4 / 10) + 2 ** -24);
    return {
      ours: () =>
        kit.balancedTopkAccuracy({ references: y, predictions: { data: p, dims: [50_000, 1000] }, k: 5, ties: "last" })
          .balanced_topk_accuracy,
      floor: () => floor(y, p),
      peers: [
        ["`top_k_accuracy_score`", 30, () => python("top_k_accuracy_score", y, p, 1000)],
        ["a NumPy rank count", 1, () => python("rank_count", y, p, 1000)],
      ],
    };
  },
  "multilabel, 200,000 × 50 bytes"() {
    const y = new Uint8Array(10 * M).map(() => +(random() < 0.05));
    const p = y.map((cell) => random() < 0.9 ? cell : 1 - cell);
    const [references, predictions] = [y, p].map((data) => ({ data, dims: [200_000, 50] }));
    return {
      ours: () => kit.balancedAccuracyMultilabel({ references, predictions }).balanced_accuracy,
      floor: () => floor(y, p),
      peers: [["`multilabel_confusion_matrix`", 10, () => python("multilabel_confusion_matrix", y, p, 50)]],
    };
  },
  "10M-row DataFrame, Int64": () => frame((name) => pl.col(name).cast(pl.Int64), 1 / 2),
  "10M-row DataFrame, text": () => frame((name) => pl.concatString([pl.lit("class_"), pl.col(name)], ""), 1 / 3),
  "1M labels in plain arrays"() {
    const { y, p } = labels(M);
    const [truth, guess] = [Array.from(y), Array.from(p)];
    const theirs = () => {
      const matrix = ConfusionMatrix.fromLabels(truth, guess);
      return matrix.getLabels().reduce((sum, label) => sum + matrix.getTruePositiveRate(label), 0) / 100;
    };
    return {
      ours: () => multiclass(truth, guess),
      floor: () => floor(truth, guess),
      peers: [["`ml-confusion-matrix`", 1, () => time(theirs)], [
        "ours on Int32Array",
        1 / 3,
        () => time(() => multiclass(y, p)),
      ]],
    };
  },
  "linearity, 10M labels": () => linear(labels(10 * M), multiclass),
  "linearity, 10M scores": () => linear(scores(10 * M, informative), tuned),
  "interval, 1M rows": () => interval(M, false),
  "comparison, 1M rows": () => interval(M, true),
  "interval, 1,000 rows": () => interval(1000, false),
  "comparison, 1,000 rows": () => interval(1000, true),
};
