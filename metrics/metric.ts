/** What every metric is made of, and the one way in which it runs: options, table, counts, score. */
import type { Counts } from "./count/counts.ts";
import { show } from "./messages/show.ts";
import type { Check } from "./options/checks.ts";
import { checkKeys, refuseSurplus } from "./options/keys.ts";
import { type OptionName, readSettings, ROW_KEYS, type Settings } from "./options/settings.ts";
import { type Needs, scanClasses } from "./scan/classes.ts";
import { scanIndicators } from "./scan/indicators.ts";
import { finish, type Scan } from "./scan/scan.ts";
import { squareWeights, type Table, withTable } from "./table/table.ts";

export interface Metric<Result = unknown> {
  /** The public function's name. Stored accumulators carry it. */
  name: string;
  options: OptionName[];
  defaults: Settings;
  /** Checks that are narrower than the general ones. */
  checks?: { [Name in OptionName]?: Check<Settings[Name]> };
  /** Whether its result holds intervals, for which weights must be counted squared too. */
  squares?: boolean;
  scan(table: Table, settings: Settings, needs?: Needs): Scan;
  score(counts: Counts, settings: Settings): Result;
}

const metrics = new Map<unknown, Metric>();

/** Ties a definition to its public function, so that the function can be handed to `byGroup` and the like. */
export function defineMetric<Result>(
  call: (options: never) => unknown,
  metric: Metric<Result>,
): Metric<Result> {
  metrics.set(call, metric);
  return metric;
}

/** The definition behind a public function. */
export function findMetric(caller: string, call: unknown): Metric {
  const metric = metrics.get(call);
  if (metric) return metric;
  throw new TypeError(
    `${caller} takes one of this library's metric functions first, such as balancedAccuracy; got ${show(call)}.`,
  );
}

/** Checks a call's keys and options. `extra` are further keys, which the caller reads itself. */
export function readCall(
  metric: Metric,
  options: unknown,
  extra: string[] = [],
): { input: Record<string, unknown>; settings: Settings } {
  const input = checkKeys(metric.name, options, [...ROW_KEYS, ...metric.options, ...extra]);
  return { input, settings: readSettings(input, metric.options, metric.defaults, metric.checks) };
}

/** The scan for a metric that serves every task: matrix references mean multilabel. */
export function scanAnyTask(table: Table, settings: Settings, needs?: Needs): Scan {
  return table.references.matrix ? scanIndicators(table, settings) : scanClasses(table, settings, needs);
}

/** Counts a table for a metric, and again with squared weights if its intervals may need that. */
export function countTable(metric: Metric, table: Table, settings: Settings, needs: Needs = {}): Counts {
  const counts = finish(metric.scan(table, settings, needs));
  const wanted = metric.squares && settings.weights_are !== "counts" && counts.kept.length === 0 &&
    (needs.batch || counts.fractional || settings.weights_are === "importance");
  if (!wanted || !table.weights || table.condensed) return counts;
  return { ...counts, squared: finish(metric.scan(squareWeights(table), settings, needs)) };
}

/** Runs a metric on one call's options. `surplus` is the argument after them. */
export function evaluate<Result>(metric: Metric<Result>, options: unknown, surplus: unknown): Result {
  refuseSurplus(metric.name, surplus);
  const { input, settings } = readCall(metric, options);
  return metric.score(withTable(input, (table) => countTable(metric, table, settings)), settings);
}
