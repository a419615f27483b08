/** What a precision-recall chart and a ROC chart share: everything but their `CurveKind`. */
import { capitalise } from "../../messages/show.ts";
import { type Chart, makeChart } from "../chart.ts";
import { type ChartOptions, readLook } from "../draw/options.ts";
import { numberAt, thin } from "../lists.ts";
import { notesOf, notesOfAll } from "../notes.ts";
import { scoresOf, tidy } from "../steps.ts";
import { formatArea, formatCount, formatRate, formatThreshold, listNames, textTable } from "../text.ts";
import { type Model, readModels } from "./models.ts";
import { type CurveKind, rowsOf, trace, vertexAt } from "./trace.ts";
import { curvesView, type Line } from "./view.ts";

/** Options for `plotPrecisionRecall` and `plotRoc`. The plot is square unless `height` is given. */
export interface CurveChartOptions extends ChartOptions {
  /** The cut to mark: one for every curve, or some by name, as in `{ a: 0.2, b: 0.4 }`. */
  threshold?: number | Readonly<Record<string, number | null | undefined>> | null;
}

const DEFAULT_WIDTH = 360;
const MOST_LISTED = 12;

/** The vertices of one line, and of all together, which keeps a notebook cell under 1 MB. */
const MOST_PER_LINE = 1500;
const MOST_VERTICES = 6000;

export function curveChart(kind: CurveKind, curves: unknown, options?: CurveChartOptions): Chart {
  const look = { ...readLook(kind.caller, options, ["threshold"]), width: options?.width ?? DEFAULT_WIDTH };
  const models = readModels(kind.caller, curves, options?.threshold);
  const drawable = models.filter(hasBothClasses);
  if (drawable.length === 0) {
    throw new RangeError(
      `${kind.caller} has nothing to draw: a curve needs both positive and negative rows. Check \`references\` and ` +
        "`pos_label`.",
    );
  }
  const most = Math.min(MOST_PER_LINE, MOST_VERTICES / drawable.length);
  const lines = drawable.map((model) => ({ ...model, area: kind.area.of(rowsOf(model)), ...trace(kind, model, most) }));
  const { body, legend } = curvesView(kind, lines, look);
  const supports = new Set(lines.map(describeSupport));
  return makeChart({
    title: kind.title,
    subtitle: [
      ...supports.size === 1 ? [`Support: ${[...supports].join()}`] : [],
      ...lines.flatMap((line) => describeCut(kind, line)),
    ],
    notes: [...supports.size > 1 ? [differentRows(lines)] : [], ...notesOn(models, lines)],
    names: { curve_names: legend },
    body,
    table: tableOf(kind, lines),
  }, look);
}

function hasBothClasses({ positives, negatives }: Model): boolean {
  return positives > 0 && negatives > 0;
}

function describeSupport({ positives, negatives }: Model): string {
  return `${formatCount(positives)} positive, ${formatCount(negatives)} negative`;
}

function differentRows(lines: Line[]): string {
  const supports = lines.map((line) => `${line.name}: ${describeSupport(line)}`);
  return `The curves are of different rows. Support of ${supports.join("; ")}.`;
}

function describeCut(kind: CurveKind, line: Line): string[] {
  if (!line.cut) return [];
  const { x, y } = vertexAt(kind, line, line.cut.entry);
  const where = `${line.name ? `${line.name} at` : "At"} ${line.cut.text}`;
  if (Number.isNaN(y)) return [`${where}: no row is called positive, so there is no ${kind.y} and no dot`];
  return [`${where} (dot): ${kind.x} ${formatRate(x)}, ${kind.y} ${formatRate(y)}`];
}

function notesOn(models: Model[], lines: Line[]): string[] {
  const notes: string[] = [];
  const namesOf = (some: Model[]): string => listNames(some.map(({ name }) => name), some.length);
  const undrawn = models.filter((model) => !hasBothClasses(model));
  if (undrawn.length > 0) notes.push(`Not drawn, with no positive row or no negative row: ${namesOf(undrawn)}.`);
  const tolerance = Math.max(...lines.map((line) => line.tolerance));
  if (tolerance > 0) {
    notes.push(`Small steps are merged: each line is within ${tolerance} of the true curve. Areas use every row.`);
  }
  const alone = models.find(({ name }) => name === "");
  const hard = lines.filter(holdsHardLabels);
  if (hard.length > 0) {
    const whose = alone ? "" : ` for ${namesOf(hard)}`;
    notes.push(`Warning${whose}: The predictions are hard labels, so the area understates the model. Pass its scores.`);
  }
  return [...notes, ...alone ? notesOf(alone.result) : notesOfAll(models)];
}

function holdsHardLabels({ result }: Model): boolean {
  return result.thresholds.length <= 3 && scoresOf(result).map(tidy).every((score) => score === 0 || score === 1);
}

/** The areas, and for a single curve some of its points. */
function tableOf(kind: CurveKind, lines: Line[]): string {
  const [only, second] = lines;
  if (!only || second || only.name) {
    const rows = lines.map((line) => [line.name, formatArea(line.area), formatArea(kind.chance(line).area)]);
    return textTable([["curve", kind.area.name, "chance"], ...rows]);
  }
  const points = thin(only.vertices, MOST_LISTED).map(({ entry, x, y }) => [
    formatThreshold(numberAt(only.result.thresholds, entry)),
    formatRate(x),
    formatRate(y),
  ]);
  const areas = `${capitalise(kind.area.name)} ${formatArea(only.area)}, chance ${formatArea(kind.chance(only).area)}`;
  const sample = `(${points.length} of ${formatCount(only.result.thresholds.length)} thresholds)`;
  return [areas, "", textTable([["threshold", kind.x, kind.y], ...points]), sample].join("\n");
}
