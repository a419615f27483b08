import { averagePrecisionScore, rocAucScore } from "../ranking.ts";
import type { Chart } from "./chart.ts";
import { curveChart, type CurveChartOptions } from "./curves/curve_chart.ts";
import type { Curves } from "./curves/models.ts";
import type { CurveKind } from "./curves/trace.ts";

const PRECISION_RECALL: CurveKind = {
  caller: "plotPrecisionRecall",
  title: "Precision against recall",
  x: "recall",
  y: "precision",
  area: { name: "average precision", short: "AP", of: (rows) => averagePrecisionScore(rows) },
  place: (tp, fp, { positives }) => ({ x: tp / positives, y: tp / (tp + fp) }),
  // Each gain in recall is drawn at the precision that it ends on, which is how average precision counts it.
  start: (first) => first.y,
  interpolate: "step-before",
  chance({ positives, negatives }) {
    const share = positives / (positives + negatives);
    return { area: share, from: share, to: share };
  },
};

const ROC: CurveKind = {
  caller: "plotRoc",
  title: "ROC curve",
  x: "false positive rate",
  y: "recall",
  area: { name: "ROC AUC", short: "AUC", of: (rows) => rocAucScore(rows) },
  place: (tp, fp, { positives, negatives }) => ({ x: fp / negatives, y: tp / positives }),
  // Tied rows of both classes make a slope, under which each pair of them counts half.
  start: () => 0,
  interpolate: "linear",
  chance: () => ({ area: 0.5, from: 0, to: 1 }),
};

/**
 * Shows precision against recall for up to 12 models, as the steps whose area is `averagePrecisionScore`. The chance
 * line is the share of positives.
 *
 * @example
 * ```ts
 * import { plotPrecisionRecall, thresholdCurve } from "@balanced/metrics";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const curve = thresholdCurve({ references: [0, 0, 1, 1], predictions: [0.1, 0.4, 0.35, 0.8] });
 * const chart = plotPrecisionRecall(curve, { threshold: 0.3 });
 * assertStringIncludes(String(chart), "Average precision 0.833");
 * assertStringIncludes(String(chart), "At 0.3 (dot): recall 1.000, precision 0.667");
 * ```
 */
export function plotPrecisionRecall(curves: Curves, options?: CurveChartOptions): Chart {
  return curveChart(PRECISION_RECALL, curves, options);
}

/**
 * Shows recall against the false positive rate (1 - specificity) for up to 12 models, as the line whose area is
 * `rocAucScore`. The chance line is the diagonal.
 *
 * @example
 * ```ts
 * import { plotRoc, thresholdCurve } from "@balanced/metrics";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const curve = (predictions: number[]) => thresholdCurve({ references: [0, 0, 1, 1], predictions });
 * const curves = { old: curve([0.1, 0.4, 0.35, 0.8]), new: curve([0.1, 0.2, 0.6, 0.8]) };
 * assertStringIncludes(await plotRoc(curves, { threshold: { old: 0.3, new: 0.5 } }).toSVG(), "old (AUC 0.750)");
 * ```
 */
export function plotRoc(curves: Curves, options?: CurveChartOptions): Chart {
  return curveChart(ROC, curves, options);
}
