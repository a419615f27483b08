import { type Chart, type ChartOptions, COLORS, makeChart, readTitle, thin, tooltip, WIDTH } from "./chart.ts";
import { formatRate } from "./text.ts";

/**
 * Shows balanced top-k accuracy against k, from a result with `k_list`.
 *
 * @example
 * ```ts
 * import { balancedTopkAccuracy, plotTopk } from "@balanced/metrics";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const result = balancedTopkAccuracy({ references: [0, 1], predictions: [[0.8, 0.2], [0.6, 0.4]], k_list: [1, 2] });
 * assertStringIncludes(String(plotTopk(result)), "0.500");
 * ```
 */
export function plotTopk(result: { balanced_topk_accuracy: Record<number, number> }, options?: ChartOptions): Chart {
  const byK = result?.balanced_topk_accuracy;
  if (typeof byK !== "object" || byK === null) {
    throw new TypeError("plotTopk takes a result of balancedTopkAccuracy with `k_list`, such as [1, 2, 3, 5].");
  }
  const all = Object.entries(byK).map(([k, value]) => ({ k: Number(k), value, text: formatRate(value) }));
  const ks = all.map(({ k }) => k), few = all.length <= 12, log = ks.at(-1)! / ks[0]! > 30;
  const axis = { format: "d", ...few && { values: ks } }, measure = "balanced top-k accuracy";
  const scale = { type: log ? "log" : "linear", zero: log ? undefined : false, nice: false, padding: 20 };
  const line = { type: "line", color: COLORS[0], point: { color: COLORS[0], size: few ? 50 : 10 } };
  return makeChart({
    title: readTitle("plotTopk", options, "Balanced top-k accuracy"),
    subtitle: ["Mean over classes of recall within the k best scores"],
    body: {
      width: WIDTH,
      height: 240,
      data: { values: thin(all, 1000) },
      encoding: {
        x: { field: "k", type: "quantitative", title: log ? "k (log scale)" : "k", axis, scale },
        y: { field: "value", type: "quantitative", title: measure, scale: { domain: [0, 1] } },
        tooltip: tooltip(["k", "k"], ["text", measure]),
      },
      layer: [
        { mark: line },
        ...few ? [{ mark: { type: "text", dy: -11, fontSize: 10 }, encoding: { text: { field: "text" } } }] : [],
      ],
    },
    table: [["k", measure], ...thin(all, 25).map(({ k, text }) => [String(k), text])],
  });
}
