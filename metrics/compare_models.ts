import {
  checkHasInterval,
  findWithInterval,
  type IntervalOptions,
  intervalWarnings,
  type WithInterval,
} from "./confidence_interval.ts";
import type { Counts } from "./count/counts.ts";
import { scorePValue, scoreReach } from "./interval/score_method.ts";
import { weighsImportance } from "./interval/strata.ts";
import { show, showList } from "./messages/show.ts";
import { readCall } from "./metric.ts";
import { refuseSurplus } from "./options/keys.ts";
import type { Settings } from "./options/settings.ts";
import type { Input } from "./options/types.ts";
import { countPair } from "./scan/pairs.ts";
import type { Notes } from "./score/results.ts";
import { deliver, type Scoring } from "./score/scoring.ts";
import { tallyCounts } from "./score/tally.ts";
import { type RawTable, withTable } from "./table/open.ts";
import { isFrame } from "./table/polars.ts";
import { squareWeights } from "./table/table.ts";
import { isTensor } from "./table/tensor.ts";
import { isNull, isRecord } from "./table/values.ts";
import { readModels } from "./task/read_task.ts";

/** What {@linkcode compareModels} takes beside the metric's other options. */
export interface CompareModelsOptions<Name extends string = string> extends IntervalOptions {
  /** Two models' predictions for the same rows, each under its name. */
  predictions: Record<Name, Input>;
}

/** The result of {@linkcode compareModels}. */
export interface CompareModelsResult<Name extends string = string> extends Omit<Notes, "classes"> {
  /** Each model's score. */
  scores: Record<Name, number>;
  /** The first model's score less the second's. */
  difference: number;
  /** The lower bound of the difference. */
  lower: number;
  /** The upper bound of the difference. */
  upper: number;
  /** Two-sided, for "the models score the same". It is below 1 - `level` when the interval leaves 0 out. */
  p_value: number;
}

/**
 * Whether one model really beats another on the same rows. Only the rows on which they disagree tell them apart, so
 * this is sharper than asking whether two intervals overlap.
 *
 * @example A gap of 25 points means little on four rows
 * ```ts
 * import { balancedAccuracy, compareModels } from "@balanced/metrics";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const result = compareModels(balancedAccuracy, {
 *   references: [0, 0, 1, 1],
 *   predictions: { tuned: [0, 0, 1, 1], baseline: [0, 0, 0, 1] },
 * });
 * assertEquals([result.scores.tuned, result.difference], [1, 0.25]);
 * assert(result.lower < 0 && result.p_value > 0.05);
 * ```
 *
 * @param metric `balancedAccuracy`, `balancedAccuracyMultilabel` or `balancedTopkAccuracy`.
 * @param options The metric's options, with two named `predictions`, and `level`, `seed` and `weights_are`.
 */
export function compareModels<Call extends (options: never) => object, Name extends string>(
  metric: Call,
  options: Omit<Parameters<Call>[0], "predictions"> & CompareModelsOptions<Name>,
): CompareModelsResult<Name> {
  refuseSurplus("compareModels", arguments[2]);
  const definition = findWithInterval("compareModels", metric);
  const { input, settings } = readCall(definition, options);
  checkHasInterval(definition, settings);
  const [[firstName, predictions], [secondName, rival]] = readModelNames(input.predictions);
  const names: Pair<string> = [firstName, secondName];
  const scoring = withTable({ ...input, predictions, rival }, (table) => compare(definition, table, settings, names));
  return deliver(scoring, settings);
}

type Pair<T> = [T, T];

function readModelNames(given: unknown): Pair<[name: string, predictions: unknown]> {
  const isByName = isRecord(given) && !isFrame(given) && !("data" in given && isTensor(given));
  const [first, second, third] = isByName ? Object.entries(given) : [];
  if (first && second && !third && !isNull(first[1]) && !isNull(second[1])) return [first, second];
  throw new TypeError(`\`predictions\` must name two models, as in { a: [...], b: [...] }; got ${show(given)}.`);
}

function compare(
  metric: WithInterval,
  table: RawTable,
  settings: Settings,
  names: Pair<string>,
): Scoring<CompareModelsResult> {
  const contexts: Pair<string> = [`Model ${show(names[0])}`, `Model ${show(names[1])}`];
  const readings = readModels(table, settings, metric.accepts, contexts);
  const pair = countPair(readings, contexts, settings, metric);
  checkSameClasses(pair.counts, settings, names);
  const [counts, rivalCounts] = pair.counts;
  const first = metric.score(counts, settings);
  const second = metric.score(rivalCounts, settings);
  const a = metric.interval.estimate(first.value);
  const b = metric.interval.estimate(second.value);
  const difference = a - b;
  const result = { scores: { [names[0]]: a, [names[1]]: b }, difference, lower: NaN, upper: NaN, p_value: NaN };

  if (!Number.isNaN(difference)) {
    const needsSquares = metric.squares && table.weights && !table.condensed && weighsImportance(counts, settings);
    const squared = needsSquares ? countPair(readings, contexts, settings, metric, squareWeights) : undefined;
    const both = { ...counts, squared: squared?.counts[0] };
    const { design, floor } = metric.interval.method.design(both, settings, { ...pair, squared });
    const [below, above] = scoreReach(design, settings.level);
    const widest = 1 - floor;
    result.lower = Math.min(difference, Math.max(-widest, difference - below));
    result.upper = Math.max(difference, Math.min(widest, difference + above));
    result.p_value = scorePValue(design, difference);
  }
  const warnings = [
    ...attribute(first.warnings, second.warnings, names[0]),
    ...attribute(second.warnings, first.warnings, names[1]),
    ...intervalWarnings(counts, settings),
  ];
  return { value: result, warnings: [...new Set(warnings)], reason: first.reason ?? second.reason };
}

function checkSameClasses(counts: Pair<Counts>, settings: Settings, names: Pair<string>): void {
  const sizes = counts.map((each) => tallyCounts(each, settings, { trueClassesOnly: true }).all.length);
  if (sizes[0] === sizes[1]) return;
  throw new RangeError(
    `The models ${showList(names)} are scored on ${sizes.join(" and ")} classes. Declare \`classes\`.`,
  );
}

/** Puts a model's name before each warning that the other model does not have too. */
function attribute(own: readonly string[], others: readonly string[], name: string): string[] {
  return own.map((warning) => others.includes(warning) ? warning : `${show(name)}: ${warning}`);
}
