/** A short tour of the three balanced metrics, on a classifier of handwritten digits. Run it with `deno task demo`. */
import { fileURLToPath } from "node:url";
import { readTable } from "../metrics/files/mod.ts";
import {
  balancedAccuracy,
  balancedAccuracyMultilabel,
  balancedTopkAccuracy,
  classificationReport,
  confidenceInterval,
  plotPerClass,
  toTable,
} from "../mod.ts";

const read = (name: string) => readTable(fileURLToPath(new URL(`data/${name}`, import.meta.url)));
const show = (title: string, value: object): void => console.log(`${title}\n\n${value}\n`);

// The digits have a long tail, from 182 ones down to 10 nines.
const digits = { data: read("digits.csv"), references: "digit" };
const labels = { ...digits, predictions: "plain", task: "multiclass" } as const;

show(
  "1. Balanced accuracy: the model is right on 93% of the rows, yet never finds an 8 or a 9.",
  classificationReport(labels),
);
show(
  "How far that score could be from its value on unlimited rows:",
  toTable(confidenceInterval(balancedAccuracy, labels)),
);

// Top-k needs a score for each class, here in the columns plain_0 to plain_9.
const scores = Array.from({ length: 10 }, (_, digit) => `plain_${digit}`);
const ranked = balancedTopkAccuracy({ ...digits, predictions: scores, k_list: [1, 2, 3] });
show("2. Balanced top-k accuracy: is the true digit at least among the model's first guesses?", toTable(ranked));

// Each image also has several yes-or-no tags, and a model gives a probability for each.
const tags = ["even", "prime", "over_four", "cube", "over_seven"];
const tagged = balancedAccuracyMultilabel({
  data: read("digit_tags.csv"),
  references: tags,
  predictions: tags.map((tag) => `p_${tag}`),
  from_probas: true,
  return_per_label: true,
});
show("3. Multilabel balanced accuracy: a rare tag that is never predicted scores 0.5.", toTable(tagged));

const chart = plotPerClass(balancedAccuracy({ ...labels, return_per_class: true }));
await Deno.writeTextFile("per_class.svg", await chart.toSVG());
console.log("Wrote each digit's recall to per_class.svg.");
