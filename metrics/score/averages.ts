/** The `average` option of the precision and recall family. */
import { mean, sum } from "../count/arithmetic.ts";
import type { Counts } from "../count/counts.ts";
import { showList } from "../messages/show.ts";
import type { Settings } from "../options/settings.ts";
import { findPositive } from "../task/classes.ts";
import { averageRates, perClass, type Rate, rateOr, warnUndefined } from "./rates.ts";
import { labelsOf, notes, type Outcomes, support, type Tally, tallyCounts } from "./tally.ts";

/** Each rate under its key, then `support` and the closing notes. */
export function scoreRates(rates: Record<string, Rate>, counts: Counts, settings: Settings): Record<string, unknown> {
  const { average } = settings, tally = tallyCounts(counts, settings);
  if (average === "binary" && !tally.reason) selectPositive(tally, counts, settings);
  if (average === "samples" && counts.counted > 0 && !tally.multilabel) {
    throw new RangeError('`average: "samples"` is for multilabel. For one label per row, "micro" gives the same.');
  }
  if (tally.multilabel && tally.all.length === 1) {
    tally.warnings.push(
      "`references` is a matrix of one column, so this is multilabel. For two classes pass a vector.",
    );
  }
  const score = (rate: Rate): number | number[] => {
    if (average === null) return perClass(rate, tally, settings);
    return average === "samples"
      ? overRows(rate, counts, tally, settings)
      : averageRates([rate], average, tally, settings);
  };
  const supports = tally.selected.map(support);
  return {
    ...Object.fromEntries(Object.entries(rates).map(([key, rate]) => [key, score(rate)])),
    support: average === null ? supports : sum(supports),
    ...notes(tally, average === null),
  };
}

/** Narrows a tally to the positive class, which may be absent if only one class occurs. */
function selectPositive(tally: Tally, counts: Counts, settings: Settings): void {
  const classes = labelsOf(tally.all);
  if (tally.multilabel || classes.length > 2) {
    const found = tally.multilabel ? "`references` is a matrix" : `there are ${classes.length}: ${showList(classes)}`;
    const choices = `"macro", "micro", "weighted"${tally.multilabel ? ', "samples"' : ""} or null`;
    throw new RangeError(`\`average: "binary"\` needs two classes, but ${found}. Set \`average\` to ${choices}.`);
  }
  const label = settings.pos_label ?? 1, [only] = tally.all;
  const absent = classes.length === 1 && only!.label !== label && typeof only!.label === typeof label;
  tally.selected = [
    absent
      ? { label, tp: 0, fp: 0, fn: 0, tn: support(only!) }
      : tally.all[findPositive(classes, counts.indexed, settings)]!,
  ];
}

/** The weighted mean over rows of a rate taken across each row's labels. */
function overRows(rate: Rate, counts: Counts, tally: Tally, settings: Settings): number {
  const patterns = [...counts.cells.keys()].sort();
  const rows = patterns.map((key): Outcomes => {
    const [tn, fp, fn, tp] = key.split(",").map(Number) as [number, number, number, number];
    return { tn, fp, fn, tp };
  });
  const weights = patterns.map((key) => counts.cells.get(key)!);
  const lacking = sum(weights.filter((_, index) => Number.isNaN(rate.of(rows[index]!))));
  const across = { ...rate, lacks: "nothing to divide by among their labels" };
  if (lacking > 0) warnUndefined(across, `${+lacking.toPrecision(12)} of the rows`, tally, settings);
  return mean(rows.map((outcomes) => rateOr(rate, outcomes, settings)), weights);
}
