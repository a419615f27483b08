import { show } from "../messages/show.ts";
import { oneOf } from "../options/checks.ts";
import type { ThresholdCurveResult } from "../threshold_curve.ts";
import { type Chart, makeChart } from "./chart.ts";
import { type ChartOptions, type Look, optional, readLook } from "./draw/options.ts";
import { COLORS, INK, legendColumns, logAxis, numberAxis, type Spec, tooltip } from "./draw/style.ts";
import { type ThresholdAxis, thresholdAxis } from "./draw/threshold_axis.ts";
import { numberAt, thin } from "./lists.ts";
import { notesOf } from "./notes.ts";
import {
  cutOf,
  entryAt,
  mergeSteps,
  RATES,
  type Rates,
  ratesAt,
  type Score,
  scoresOf,
  tidy,
  TOLERANCES,
} from "./steps.ts";
import { formatRate, formatThreshold, textTable } from "./text.ts";

/** Options for {@linkcode plotThresholdCurve}. */
export interface PlotThresholdCurveOptions extends ChartOptions {
  /** The threshold to mark, in place of the one with the highest Youden's J. */
  threshold?: number | null;
  /** The threshold axis. The default is `"log"` when the scores crowd near 0. */
  scale?: "linear" | "log" | null;
}

const MOST_STEPS = 1000;
const MOST_LISTED = 12;

const RATE_NAMES = RATES.map((rate) => rate.replace("_", " "));
const DASHES = [[1, 0], [7, 3], [2, 2], [9, 2, 2, 2]];

/** The rates that hold above the threshold of the step before, up to and at this one's. */
type Step = Rates & { threshold: number };

/**
 * Shows sensitivity, specificity, precision and balanced accuracy against the threshold, as steps at the scores, with
 * the rates at the chosen threshold.
 *
 * @example
 * ```ts
 * import { plotThresholdCurve, thresholdCurve } from "@balanced/metrics";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const curve = thresholdCurve({ references: [0, 0, 1, 1], predictions: [0.1, 0.2, 0.4, 0.9] });
 * assertStringIncludes(String(plotThresholdCurve(curve)), "Highest Youden's J at 0.3");
 * assertStringIncludes(String(plotThresholdCurve(curve, { threshold: 0.5 })), "sensitivity 0.500");
 * ```
 */
export function plotThresholdCurve(curve: ThresholdCurveResult, options?: PlotThresholdCurveOptions): Chart {
  const look = readLook("plotThresholdCurve", options, ["threshold", "scale"]);
  if (!Array.isArray(curve?.thresholds) || curve.thresholds.length === 0) {
    throw new TypeError(`plotThresholdCurve takes a result of thresholdCurve with some rows; got ${show(curve)}.`);
  }
  const marked = options?.threshold ?? curve.optimal_threshold;
  if (!Number.isFinite(marked)) throw new TypeError(`\`threshold\` must be a finite number; got ${show(marked)}.`);

  const scores = scoresOf(curve);
  const axis = thresholdAxis(curve, scores, marked, optional(oneOf("linear", "log"), options?.scale, "scale"));
  const { steps, notes } = stepsOn(axis, curve, scores);
  const formatRates = (entry: number): string[] => RATES.map((rate) => formatRate(ratesAt(curve, entry)[rate]));
  const cut = cutOf(curve, marked, scores);
  const markedRates = formatRates(cut.entry).map((text, index) => `${RATE_NAMES[index]} ${text}`);
  const markedName = marked === curve.optimal_threshold ? "Highest Youden's J" : "Marked";
  const listed = thin([...curve.thresholds.keys()], MOST_LISTED);
  return makeChart({
    title: "Rates against the threshold",
    subtitle: [`${markedName} at ${cut.text}`, markedRates.join(", ")],
    notes: [...notes, ...notesOf(curve)],
    body: stepsView(steps, marked, axis, look),
    table: textTable([
      ["threshold", ...RATE_NAMES],
      ...listed.map((entry) => [formatThreshold(numberAt(curve.thresholds, entry)), ...formatRates(entry)]),
    ]),
  }, look);
}

/** The steps from one end of the axis to the other, and what they leave out. */
function stepsOn(
  axis: ThresholdAxis,
  curve: ThresholdCurveResult,
  scores: Score[],
): { steps: Step[]; notes: string[] } {
  const first = entryAt(curve, scores, axis.low);
  const last = entryAt(curve, scores, axis.high);
  const notes = first > 0 ? [`The log axis leaves out the scores below ${Number(axis.low.toPrecision(2))}.`] : [];
  let entries: number[] = [];
  for (const tolerance of TOLERANCES) {
    if (tolerance === 0 && last - first > MOST_STEPS) continue;
    entries = mergeSteps(curve, first, last, tolerance);
    if (entries.length > MOST_STEPS) continue;
    if (tolerance > 0) notes.push(`Small steps are merged: each line is within ${tolerance} of the true rate.`);
    break;
  }
  const steps = entries.map((entry) => {
    const score = scores[entry];
    return { threshold: score && entry < last ? tidy(score) : axis.high, ...ratesAt(curve, entry) };
  });
  const start = { threshold: axis.low, ...ratesAt(curve, entries[0] ?? first) };
  return { steps: steps[0]?.threshold === axis.low ? steps : [start, ...steps], notes };
}

function stepsView(steps: Step[], marked: number, { scale, low, high }: ThresholdAxis, look: Look): Spec {
  const { width, height = 240 } = look;
  const x = {
    field: "threshold",
    type: "quantitative",
    title: scale === "log" ? "threshold (log scale)" : "threshold",
    scale: { type: scale, domain: [low, high], nice: false },
    axis: scale === "log" ? logAxis(low, high, look) : numberAxis(0.75 * width, look),
  };
  const y = {
    field: "value",
    type: "quantitative",
    title: "rate",
    scale: { domain: [0, 1] },
    axis: numberAxis(height, look),
  };
  const legend = {
    labelExpr: "replace(datum.value, '_', ' ')",
    columns: legendColumns(RATE_NAMES, look),
    symbolSize: (2 * look.fontSize) ** 2,
  };
  const byRate = { field: "rate", type: "nominal", title: null, legend };
  const lines = {
    transform: [{ fold: RATES, as: ["rate", "value"] }],
    mark: { type: "line", interpolate: "step-before", strokeWidth: 2 },
    encoding: {
      x,
      y,
      color: { ...byRate, scale: { domain: RATES, range: COLORS } },
      strokeDash: { ...byRate, scale: { domain: RATES, range: DASHES } },
    },
  };
  const cut = {
    data: { values: [{ threshold: marked }] },
    mark: { type: "rule", color: INK, strokeWidth: 1.5 },
    encoding: { x },
  };
  const rateTips = RATES.map((field, index) => ({
    field,
    title: RATE_NAMES[index],
    type: "quantitative",
    format: ".3f",
  }));
  const hoverBands = {
    transform: [{ window: [{ op: "lag", field: "threshold", as: "above" }] }, { filter: "isValid(datum.above)" }],
    mark: { type: "rect", opacity: 0.001 },
    encoding: { x, x2: { field: "above" }, tooltip: [...tooltip({ above: "above", threshold: "up to" }), ...rateTips] },
  };
  return { width, height, data: { values: steps }, layer: [lines, cut, hoverBands] };
}
