/** The models of a precision-recall or ROC chart: their curves, and the cut to mark on each. */
import { show, showList } from "../../messages/show.ts";
import { finite } from "../../options/checks.ts";
import type { ThresholdCurveResult } from "../../threshold_curve.ts";
import { MOST_SERIES } from "../draw/marks.ts";
import { isFields, readGroups } from "../groups.ts";
import { numberAt } from "../lists.ts";
import { isChoice } from "../notes.ts";
import { type Cut, cutOf } from "../steps.ts";
import { formatName } from "../text.ts";

/** A result of `thresholdCurve`, several under their models' names, or the records of `byGroup(thresholdCurve, …)`. */
export type Curves =
  | ThresholdCurveResult
  | Readonly<Record<string, ThresholdCurveResult>>
  | readonly ThresholdCurveResult[];

export interface Model {
  /** Ready to print. A curve that came alone has the name "". */
  name: string;
  result: ThresholdCurveResult;
  /** The weight of each class. */
  positives: number;
  negatives: number;
  cut?: Cut;
}

interface Entry {
  /** What `threshold` calls it. */
  key: string;
  name: string;
  result: unknown;
}

export function readModels(caller: string, curves: unknown, threshold: unknown): Model[] {
  const entries = entriesOf(curves);
  if (entries.length === 0) throw notCurves(caller, `got ${show(curves)}`);
  const models = entries.map(({ key, name, result }) => {
    if (!isCurve(result)) throw notCurves(caller, name ? `${show(key)} is ${show(result)}` : "this one has no rows");
    return { key, name, result, positives: numberAt(result.tp, 0), negatives: numberAt(result.fp, 0) };
  });
  if (models.length > MOST_SERIES) {
    throw new RangeError(`${caller} shows up to ${MOST_SERIES} curves; got ${models.length}. Plot some at a time.`);
  }
  const thresholds = readThresholds(threshold, entries);
  return models.map(({ key, ...model }) => {
    const marked = thresholds.get(key);
    return marked === undefined ? model : { ...model, cut: cutOf(model.result, marked) };
  });
}

function notCurves(caller: string, found: string): TypeError {
  return new TypeError(
    `${caller} takes a result of thresholdCurve({ references, predictions }), or several by name, as in { a, b }; ` +
      `${found}.`,
  );
}

function isCurve(value: unknown): value is ThresholdCurveResult {
  if (!isFields(value) || !Array.isArray(value.thresholds)) return false;
  const { length } = value.thresholds;
  return length > 0 && [value.tp, value.fp].every((counts) => Array.isArray(counts) && counts.length === length);
}

function entriesOf(curves: unknown): Entry[] {
  if (Array.isArray(curves)) {
    const areGroups = curves.every((record) => isFields(record) && Object.keys(record)[0] !== "thresholds");
    return areGroups ? readGroups(curves).groups.map(({ label, name, result }) => ({ key: label, name, result })) : [];
  }
  if (!isFields(curves)) return [];
  if (Array.isArray(curves.thresholds)) return [{ key: "", name: "", result: curves }];
  return Object.entries(curves).map(([key, result]) => ({ key, name: formatName(key), result }));
}

/** The threshold under each key. A model that an object leaves out has no mark. */
function readThresholds(threshold: unknown, entries: Entry[]): Map<string, number> {
  if (threshold === undefined || threshold === null) return new Map();
  const keys = entries.map(({ key }) => key);
  const isKeyed = isFields(threshold) && !isChoice(threshold) && entries.some(({ name }) => name !== "");
  if (!isKeyed) return new Map(keys.map((key) => [key, checkThreshold(threshold, "threshold")]));

  const given = Object.entries(threshold).filter(([, value]) => value !== undefined && value !== null);
  return new Map(given.map(([key, value]) => {
    if (keys.includes(key)) return [key, checkThreshold(value, `threshold[${show(key)}]`)];
    throw new RangeError(
      `\`threshold\` names ${show(key)}, which has no curve. Its keys may be ${showList(keys, 12)}.`,
    );
  }));
}

function checkThreshold(value: unknown, name: string): number {
  if (isChoice(value)) {
    throw new TypeError(`\`${name}\` is a whole result of chooseThreshold. Pass its \`threshold\`.`);
  }
  if (Number.isNaN(value)) {
    throw new RangeError(`\`${name}\` is NaN, as when no cut meets the floors. Leave it out, or lower them.`);
  }
  return finite(value, name);
}
