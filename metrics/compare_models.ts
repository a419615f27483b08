import { MULTILABEL } from "./balanced_accuracy_multilabel.ts";
import type { IntervalOptions } from "./confidence_interval.ts";
import { grown } from "./count/classes.ts";
import type { ClassName, Counts } from "./count/counts.ts";
import type { Cells } from "./count/indicators.ts";
import { countCreditWins, countPatterns, countWins } from "./count/pairs.ts";
import { type Balanced, designOf, findBalanced, rankOf, scoreOf, unsupported } from "./interval/design.ts";
import { scorePValue, scoreReach } from "./interval/score_method.ts";
import { hitSums, type Sums, weighsImportance, weightWarnings } from "./interval/strata.ts";
import { inContext } from "./messages/refusals.ts";
import { show, showList } from "./messages/show.ts";
import { type Metric, readCall } from "./metric.ts";
import { refuseSurplus } from "./options/keys.ts";
import type { Settings } from "./options/settings.ts";
import type { Input } from "./options/types.ts";
import type { Notes } from "./score/results.ts";
import { tallyCounts } from "./score/tally.ts";
import { isList, isNull } from "./table/grid.ts";
import { classFinder } from "./table/labels.ts";
import { isFrame } from "./table/polars.ts";
import { squareWeights, type Table, withTable } from "./table/table.ts";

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
  const definition = findBalanced("compareModels", metric), { input, settings } = readCall(definition, options);
  const refusal = unsupported(settings), given = input.predictions;
  if (refusal) throw new RangeError(refusal);
  const models = typeof given === "object" && given && !isList(given) && !isFrame(given) ? Object.entries(given) : [];
  if (models.length !== 2 || models.some(([, predictions]) => isNull(predictions))) {
    throw new TypeError(`\`predictions\` must name two models, as in { a: [...], b: [...] }; got ${show(given)}.`);
  }
  const names = models.map(([name]) => name);
  return withTable(
    { ...input, predictions: models[0]![1], rival: models[1]![1] },
    (table) => compare(definition, table, settings, names),
  );
}

function compare(metric: Metric<Balanced>, table: Table, settings: Settings, names: string[]): CompareModelsResult {
  const { counts, wins } = countBoth(metric, table, settings, names), [first] = counts;
  const results = counts.map((each) => metric.score(each, settings)), [a, b] = results.map(scoreOf) as [number, number];
  const sizes = counts.map((each) => tallyCounts(each, settings, { trueClassesOnly: true }).all.length);
  if (sizes[0] !== sizes[1]) {
    throw new RangeError(
      `The models ${showList(names)} are scored on ${sizes.join(" and ")} classes. Declare \`classes\`.`,
    );
  }
  const warnings = results.flatMap(({ warnings }, index) =>
    (warnings ?? []).map((text) =>
      results[1 - index]!.warnings?.includes(text) ? text : `${show(names[index])}: ${text}`
    )
  );
  warnings.push(...weightWarnings(first, settings));

  const difference = a - b, reason = results[0]!.reason;
  let test = { lower: NaN, upper: NaN, p_value: NaN };
  if (!Number.isNaN(difference)) {
    const again = metric.squares && table.weights && !table.condensed && weighsImportance(first, settings);
    const squares = again ? countBoth(metric, squareWeights(table), settings, names).wins : undefined;
    const { design, floor } = designOf(first, settings, (label) => [wins(label), squares?.(label)]);
    const [below, above] = scoreReach(design, settings.level!), most = 1 - floor;
    const [lower, upper] = [Math.max(-most, difference - below), Math.min(most, difference + above)];
    test = { lower, upper, p_value: scorePValue(design, difference) };
  }
  return {
    scores: Object.fromEntries([[names[0], a], [names[1], b]]),
    difference,
    ...test,
    ...reason && { reason },
    ...warnings.length > 0 && { warnings: [...new Set(warnings)] },
  };
}

/** Both models' counts, and for each class the rows that only one of them got right. */
function countBoth(
  metric: Metric,
  table: Table,
  settings: Settings,
  names: string[],
): { counts: [Counts, Counts]; wins: (label: ClassName) => Sums } {
  const swapped = { ...table, predictions: table.rival!, rival: table.predictions };
  const scans = [table, swapped].map((side) => metric.scan(side, settings)),
    contexts = names.map((name) => `Model ${show(name)}`);
  const cells = new Map<string, number>(), counts: Counts[] = [];
  let sums: Float64Array = new Float64Array(0), slots: readonly ClassName[] = [];
  while (!counts[0] || !counts[1]) {
    const [a, b] = scans.map((scan, index) => {
      const step = counts[index] ? undefined : inContext(contexts[index]!, () => scan.next());
      if (!step?.done) return step?.value;
      counts[index] = step.value;
    });
    if (!a || !b) continue;
    slots = a.classes;
    sums = grown(sums, 4 * slots.length + 4);
    if (metric.name === MULTILABEL.name) countPatterns(a as Cells, b as Cells, slots.length, cells);
    else if (a.credit) countCreditWins(a, a.credit, b.credit!, sums);
    else countWins(a as Cells, b as Cells, sums);
  }
  const find = classFinder(slots, false),
    hits = hitSums(counts[0], rankOf(counts[0], settings));
  return {
    counts: [{ ...counts[0], cells }, counts[1]],
    wins: (label) => ({ up: sums[4 * find(label) + 1]!, down: sums[4 * find(label) + 2]!, total: hits(label).total }),
  };
}
