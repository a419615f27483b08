/** The intervals in a classification report: of each class's recall, and of the balanced accuracy. */
import { type ClassName, type Counts, support } from "./count/counts.ts";
import { joinRows } from "./count/join_rows.ts";
import { type Bounds, boundsOf } from "./interval/bounds.ts";
import { fewClustersWarning, recallWidenings } from "./interval/clusters.ts";
import { criticalFor } from "./interval/design_effect.ts";
import { MEAN_RECALL } from "./interval/mean_recall.ts";
import { hasAllPatterns, LABEL_RATES } from "./interval/multilabel.ts";
import { criticalValue, wilson } from "./interval/normal.ts";
import { effectiveRows, hitSums, weighsImportance, weightWarnings } from "./interval/strata.ts";
import type { Settings } from "./options/settings.ts";
import { type ClassOutcomes, labelsOf } from "./score/outcomes.ts";
import { RECALL } from "./score/rates.ts";
import type { Warned } from "./score/scoring.ts";
import type { Tally } from "./score/tally.ts";

export const NO_BOUNDS: Bounds = { lower: NaN, upper: NaN, warnings: [] };

/** Wilson's interval for the recall of each selected class, widened if its rows come in clusters. */
export function recallBounds(counts: Counts, { selected }: Tally, settings: Settings): Warned<Bounds[]> {
  const importance = weighsImportance(counts, settings);
  const squares = importance ? hitSums(counts.squared ?? counts, settings) : undefined;
  const recalls = new Map(selected.map((outcomes) => [outcomes.label, RECALL.of(outcomes) || 0]));
  const rows = joinRows(counts.rows ?? []);
  const wideningOf = rows && recallWidenings(rows, (label) => recalls.get(label) ?? 0, importance);
  const z = criticalValue(settings.level);
  const value = selected.map((outcomes): Bounds => {
    const { label, tp } = outcomes;
    const size = effectiveRows({ up: tp, down: 0, total: support(outcomes) }, squares?.(label));
    const critical = wideningOf ? criticalFor(settings.level, wideningOf(label)) : z;
    const [lower, upper] = wilson(RECALL.of(outcomes), size, critical);
    return { lower, upper, warnings: [] };
  });
  const ofClusters = rows ? fewClustersWarning(rows, (label: ClassName) => recalls.has(label)) : [];
  return { value, warnings: [...weightWarnings(counts, settings), ...ofClusters] };
}

/** What `confidenceInterval` gives for the balanced accuracy of these classes. */
export function balancedBounds(
  counts: Counts,
  classes: readonly ClassOutcomes[],
  estimate: number,
  settings: Settings,
): Bounds {
  if (Number.isNaN(estimate)) return NO_BOUNDS;
  if (counts.kind === "multilabel" && !hasAllPatterns(counts)) {
    const why = "some rows were stored without what it needs. Count those rows again.";
    return { ...NO_BOUNDS, warnings: [`Balanced accuracy has no interval: ${why}`] };
  }
  const method = counts.kind === "multilabel" ? LABEL_RATES : MEAN_RECALL;
  const own = { ...settings, labels: undefined, class_mask: labelsOf(classes) };
  // The intervals of the classes have the same warnings.
  return { ...boundsOf(method, { counts, settings: own, estimate }), warnings: [] };
}
