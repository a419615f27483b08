/** Reads the per-class values out of any result that has them. */
import type { ClassName } from "../count/counts.ts";
import { firstClasses } from "../table/labels.ts";
import { show } from "../messages/show.ts";
import { criticalValue, wilson } from "../interval/normal.ts";
import type { ReportRow } from "../report.ts";
import { formatName } from "./text.ts";

/** A result with a value for each class: of a balanced metric, a report, or `precisionRecallFscoreSupport`. */
export type PerClassResult =
  & { classes?: ClassName[]; support_per_class?: number[]; support_per_label?: number[] }
  & (
    | { per_class_recall: number[] | Record<number, number[]> }
    | { per_label_ba: number[] }
    | { recall: number[]; support: number[] }
    | { rows: ReportRow[]; level: number }
  );

export interface Series {
  name: string;
  values: number[];
  bounds?: [lower: number, upper: number][];
}

/** Some values for each of some items, which are classes, labels or groups. */
export interface Items {
  noun: [one: string, many: string];
  /** What the values are. */
  measure: string;
  names: string[];
  support?: number[];
  series: Series[];
  /** The level of the bounds. */
  level?: number;
}

export function readItems(caller: string, result: PerClassResult): Items {
  const { classes, support_per_class, support_per_label, ...rest } = result ?? {};
  const name = (count: number): string[] => (classes ?? firstClasses(count)).map(formatName);
  const items = findItems(rest, support_per_class ?? support_per_label, name);
  if (!items) {
    throw new TypeError(
      `${caller} takes a result with a value per class; got ${show(result)} without one. Pass a report, or ` +
        "call a balanced metric with `return_per_class: true` (`return_per_label: true` for multilabel).",
    );
  }
  if (items.names.length === 0) throw new RangeError(`${caller} has nothing to draw: the result has no classes.`);
  if (items.series.some(({ values }) => values?.length !== items.names.length)) {
    throw new TypeError(`${caller} needs one value for each of the ${items.names.length} \`classes\`.`);
  }
  return items;
}

function findItems(
  result: PerClassResult,
  given: number[] | undefined,
  name: (count: number) => string[],
): Items | undefined {
  const base = { noun: ["class", "classes"], measure: "recall" } satisfies Partial<Items>;
  if ("rows" in result && Array.isArray(result.rows)) {
    const { rows, level } = result, bounds = rows.map((row): [number, number] => [row.recall_lower, row.recall_upper]);
    const series = [{ name: "recall", values: rows.map((row) => row.recall), bounds }];
    const names = rows.map((row) => formatName(row.class)), bounded = bounds.some(([lower]) => lower >= 0);
    return { ...base, names, support: rows.map((row) => row.support), series, level: bounded ? level : undefined };
  }
  if ("per_label_ba" in result) {
    const measure = "balanced accuracy", values = result.per_label_ba;
    return {
      noun: ["label", "labels"],
      measure,
      names: name(values.length),
      support: given,
      series: [{ name: measure, values }],
    };
  }
  const recall = "per_class_recall" in result ? result.per_class_recall : "recall" in result && result.recall;
  if (typeof recall !== "object" || recall === null) return undefined;
  const support = "support" in result ? result.support : given;
  const series: Series[] = Array.isArray(recall)
    ? [{ name: "recall", values: recall }]
    : Object.entries(recall).map(([k, values]) => ({ name: `top-${formatName(k)}`, values }));
  const items = { ...base, names: name(series[0]?.values.length ?? 0), support, series };

  // Wilson's interval needs counts of rows, and a threshold that was not fitted to them.
  const z = criticalValue(0.95), tuned = "optimal_threshold" in result || "per_label_thresholds" in result;
  if (tuned || !support?.every(Number.isInteger)) return items;
  for (const each of series) each.bounds = each.values.map((value, i) => wilson(value, support[i]!, z));
  return { ...items, level: 0.95 };
}
