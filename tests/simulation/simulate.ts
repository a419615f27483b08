// @ts-nocheck tests carry no annotations
// Measures one design: how often intervals hold the truth, how wide they are, and how often tests reject.
import { compareModels, confidenceInterval } from "../../mod.ts";
import { seededUniform } from "../../metrics/interval/random.ts";

/** What the weaker model loses, in balanced score, where power is measured. */
export const DROP = 0.1;

export function simulate({ metric, options, truth, draw }, trials, resamples = 0) {
  const random = seededUniform(2026);
  const estimates = [];
  const totals = {
    coverage: 0,
    width: 0,
    bootstrapCoverage: 0,
    bootstrapWidth: 0,
    falseAlarms: 0,
    power: 0,
    gapCoverage: 0,
  };
  for (let seed = 0; seed < trials; seed++) {
    const { references, predictions: [a, equal, weaker], resample } = draw(random, [0, 0, DROP]);
    const call = { ...options, references, seed };
    const { estimate, lower, upper } = confidenceInterval(metric, { ...call, predictions: a });
    estimates.push(estimate);
    totals.coverage += lower <= truth && truth <= upper;
    totals.width += upper - lower;
    totals.falseAlarms += compareModels(metric, { ...call, predictions: { a, equal } }).p_value < 0.05;
    const gap = compareModels(metric, { ...call, predictions: { a, weaker } });
    totals.power += gap.p_value < 0.05 && gap.difference > 0;
    totals.gapCoverage += gap.lower <= DROP && DROP <= gap.upper;
    if (resamples === 0) continue;
    const draws = Float64Array.from({ length: resamples }, resample).sort();
    const cut = Math.floor(resamples * 0.025);
    totals.bootstrapCoverage += draws[cut] <= truth && truth <= draws[resamples - 1 - cut];
    totals.bootstrapWidth += draws[resamples - 1 - cut] - draws[cut];
  }
  const centre = estimates.reduce((a, b) => a + b) / trials;
  const spread = 2 * 1.96 *
    Math.sqrt(estimates.reduce((total, value) => total + (value - centre) ** 2, 0) / (trials - 1));
  const result = Object.fromEntries(Object.entries(totals).map(([key, total]) => [key, total / trials]));
  return { ...result, width: result.width / spread, bootstrapWidth: result.bootstrapWidth / spread };
}
