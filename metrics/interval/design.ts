/** From a balanced metric's counts to its interval: what is supported, and which strata the score is made of. */
import { BALANCED_ACCURACY, chanceLevel } from "../balanced_accuracy.ts";
import { MULTILABEL } from "../balanced_accuracy_multilabel.ts";
import { TOPK } from "../balanced_topk_accuracy.ts";
import type { ClassName, Counts } from "../count/counts.ts";
import { readPatterns } from "../count/pairs.ts";
import type { Settings } from "../options/settings.ts";
import { selectClasses } from "../task/selection.ts";
import { findMetric, type Metric } from "../metric.ts";
import { rateOr, RECALL } from "../score/rates.ts";
import type { Notes } from "../score/results.ts";
import { support, tallyCounts } from "../score/tally.ts";
import { multilabelDesign } from "./multilabel.ts";
import type { Design } from "./score_method.ts";
import { hitSums, makeStratum, type Sums, weighsImportance } from "./strata.ts";

/** The result of any of the three balanced metrics, with one k. */
export type Balanced = Notes & { balanced_accuracy?: number; balanced_topk_accuracy?: number };

/** Each class's sums for a comparison, and their squares. */
export type Wins = (label: ClassName) => [sums: Sums, squares: Sums | undefined];

/** A balanced metric that also takes the options of an interval. */
export function findBalanced(caller: string, call: unknown): Metric<Balanced> {
  const metric = findMetric(caller, call);
  if (![BALANCED_ACCURACY, MULTILABEL, TOPK].includes(metric as never)) {
    throw new TypeError(
      `${caller} supports balancedAccuracy, balancedAccuracyMultilabel and balancedTopkAccuracy, not ${metric.name}.`,
    );
  }
  const options: Metric["options"] = [...metric.options, "level", "seed", "weights_are"];
  // Multilabel patterns carry each row's weight, so they need no second count with squares.
  const squares = metric !== MULTILABEL;
  return { ...metric as Metric<Balanced>, options, defaults: { ...metric.defaults, level: 0.95 }, squares };
}

/** Why these options have no interval, if they have none. */
export function unsupported({ threshold, k_list, definition }: Settings): string | undefined {
  if (threshold === "auto") {
    return '`threshold: "auto"` is tuned on the rows that it scores, so an interval would be too optimistic. Tune on ' +
      "one split, then pass that threshold with a held-out split.";
  }
  if (k_list) return "An interval is for one score, and `k_list` gives several. Pass one `k` at a time.";
  if (definition === "one_vs_rest") return '`definition: "one_vs_rest"` has no interval. Leave `definition` out.';
}

/** The one k that top-k counts are for. */
export function rankOf({ kind }: Counts, { k }: Settings): number | undefined {
  return kind === "ranks" ? k ?? 1 : undefined;
}

export const scoreOf = (result: Balanced): number => result.balanced_accuracy ?? result.balanced_topk_accuracy!;

/** The design of a score, or with `wins` of a difference, and the lowest value that the score can take. */
export function designOf(counts: Counts, settings: Settings, wins?: Wins): { design: Design; floor: number } {
  const importance = weighsImportance(counts, settings), paired = wins !== undefined;
  if (counts.kind === "multilabel") {
    const columns = selectClasses(counts, settings).chosen.map(({ position }) => position);
    const rows = { patterns: readPatterns(counts.cells, importance), width: counts.classes.length, columns };
    return { design: multilabelDesign({ ...rows, paired, importance }, settings), floor: 0 };
  }
  const rules = { trueClassesOnly: true, k: rankOf(counts, settings) };
  const tally = tallyCounts(counts, settings, rules);
  const averaged = tally.selected.filter((outcomes) => !Number.isNaN(rateOr(RECALL, outcomes, settings)));
  const chance = settings.adjusted ? chanceLevel(tally, settings) : 0, share = 1 / averaged.length / (1 - chance);

  const hits = hitSums(counts, rules.k), squares = importance ? hitSums(counts.squared ?? counts, rules.k) : undefined;
  const strata = averaged.filter((outcomes) => support(outcomes) > 0)
    .map(({ label }) => makeStratum(share, ...wins?.(label) ?? [hits(label), squares?.(label)]));
  return { design: { strata, paired, inflation: 1 }, floor: 0 - chance / (1 - chance) };
}
