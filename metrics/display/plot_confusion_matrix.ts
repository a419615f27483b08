import type { ConfusionMatrixResult } from "../confusion_matrix.ts";
import { sum } from "../count/arithmetic.ts";
import { plural, show } from "../messages/show.ts";
import { firstClasses } from "../table/labels.ts";
import { type Chart, type ChartOptions, INK, makeChart, named, readTitle, tooltip } from "./chart.ts";
import { formatCount, formatName } from "./text.ts";

const MOST_ROWS = 25;

/** The cells that a heat map draws, each with its value and the share that colours it. */
interface Heat {
  rows: string[];
  columns: string[];
  cell(row: number, column: number): [value: number, share: number];
  axes: [row: string, column: string];
  cut?: string;
}

/**
 * Shows a confusion matrix as a heat map. Counts are coloured by their share of the true class, so that rare classes
 * stay visible. Past 25 classes it shows those with the largest confusions; multilabel has a row for each label.
 *
 * @example
 * ```ts
 * import { confusionMatrix, plotConfusionMatrix } from "@balanced/metrics";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const result = confusionMatrix({ references: ["cat", "cat", "dog"], predictions: ["cat", "dog", "dog"] });
 * assertStringIncludes(await plotConfusionMatrix(result).toSVG(), "predicted class");
 * ```
 */
export function plotConfusionMatrix(result: ConfusionMatrixResult, options?: ChartOptions): Chart {
  const matrix = result?.confusion_matrix;
  if (!Array.isArray(matrix) || matrix.length === 0) {
    throw new TypeError(
      `plotConfusionMatrix takes a result of confusionMatrix with some classes; got ${show(result)}.`,
    );
  }
  const names = (result.classes ?? firstClasses(matrix.length)).map(formatName), { normalize } = result;
  const { rows, columns, cell, axes, cut } = Array.isArray(matrix[0]![0])
    ? labelHeat(matrix as number[][][], names)
    : classHeat(matrix as number[][], names, result.unassigned);
  const format = (value: number): string => normalize ? value.toFixed(2) : formatCount(value);
  const values = rows.flatMap((truth, row) =>
    columns.map((predicted, column) => {
      const [value, share] = cell(row, column), exact = normalize ? value.toPrecision(3) : format(value);
      return {
        row,
        column,
        truth,
        predicted,
        share: normalize ? value : share,
        text: value === 0 ? "" : format(value),
        exact,
      };
    })
  );

  const longest = Math.max(...values.map(({ text }) => text.length)),
    slanted = columns.some(({ length }) => length > 3);
  const step = Math.max(24, 6 * longest + 6, Math.min(64, Math.floor(280 / columns.length)));
  const shareOf = {
    true: axes[0] === "label" ? "the label's positives or negatives" : "its row",
    pred: "its predicted class",
    all: "the total",
  }[normalize ?? "true"];
  const axis = (list: string, title: string): object => ({
    ...named(list),
    title,
    ticks: false,
    domain: false,
    labelPadding: 5,
  });
  const legend = { title: null, orient: "right", format: ".0%", gradientLength: 100, gradientThickness: 10 };
  const color = {
    field: "share",
    type: "quantitative",
    scale: { range: ["#f7fbff", "#08519c"], domain: [0, 1] },
    legend,
  };
  const ink = { condition: { test: "datum.share > 0.55", value: "white" }, value: INK };
  return makeChart({
    title: readTitle("plotConfusionMatrix", options, "Confusion matrix"),
    subtitle: [`Colour is a cell's share of ${shareOf}`, ...cut ? [cut] : []],
    names: { row_names: rows, column_names: columns },
    body: {
      width: step * columns.length,
      height: Math.min(step, rows.length > 4 ? 28 : 64) * rows.length,
      data: { values },
      encoding: {
        x: {
          field: "column",
          type: "ordinal",
          axis: { ...axis("column_names", axes[1]), labelAngle: slanted ? -40 : 0 },
        },
        y: { field: "row", type: "ordinal", axis: axis("row_names", axes[0]) },
        tooltip: tooltip(["truth", axes[0]], ["predicted", axes[1]], ["exact", normalize ? "share" : "rows"]),
      },
      layer: [
        { mark: { type: "rect", stroke: "white" }, encoding: { color } },
        { mark: { type: "text", fontSize: 10 }, encoding: { text: { field: "text" }, color: ink } },
      ],
    },
    table: [
      ["", ...columns],
      ...rows.map((name, row) => [name, ...columns.map((_, column) => format(cell(row, column)[0]))]),
    ],
  });
}

function classHeat(matrix: number[][], names: string[], unassigned?: number[]): Heat {
  const totals = matrix.map((row, i) => sum(row) + (unassigned?.[i] ?? 0));
  // Each class brings along the class that it is most often taken for.
  const worst = matrix.map((row, truth) => {
    const taken = row.reduce(
      (best, value, j) => j !== truth && (best === truth || value > row[best]!) ? j : best,
      truth,
    );
    return { truth, taken, size: row[taken]! };
  });
  const ranked = worst.sort((a, b) => b.size - a.size).flatMap(({ truth, taken }) => [truth, taken]);
  const shown = [...new Set(ranked)].slice(0, MOST_ROWS).sort((a, b) => a - b), rows = shown.map((i) => names[i]!);
  return {
    rows,
    columns: unassigned ? [...rows, "(no class)"] : rows,
    cell(row, column) {
      const i = shown[row]!, value = column < shown.length ? matrix[i]![shown[column]!]! : unassigned![i]!;
      return [value, value / totals[i]! || 0];
    },
    axes: ["true class", "predicted class"],
    ...shown.length < names.length &&
      { cut: `The ${MOST_ROWS} of ${plural(names.length, "class", "classes")} with the largest confusions` },
  };
}

function labelHeat(matrices: number[][][], names: string[]): Heat {
  const share = (label: number, truth: number, predicted: number): number =>
    matrices[label]![truth]![predicted]! / sum(matrices[label]![truth]!) || 0;
  const wrong = (label: number): number => share(label, 1, 0) + share(label, 0, 1);
  const shown = firstClasses(names.length).sort((a, b) => wrong(b) - wrong(a)).slice(0, MOST_ROWS).sort((a, b) =>
    a - b
  );
  return {
    rows: shown.map((label) => names[label]!),
    columns: ["TP", "FN", "FP", "TN"],
    cell(row, column) {
      const label = shown[row]!, truth = +(column < 2), predicted = 1 - column % 2;
      return [matrices[label]![truth]![predicted]!, share(label, truth, predicted)];
    },
    axes: ["label", "outcome"],
    ...shown.length < names.length &&
      { cut: `The ${MOST_ROWS} of ${plural(names.length, "label")} with the highest error rates` },
  };
}
