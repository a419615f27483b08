/** A threshold curve as a line through the unit square. */
import { numberAt } from "../lists.ts";
import { TOLERANCES } from "../steps.ts";
import type { Model } from "./models.ts";

export interface Point {
  x: number;
  y: number;
}

/** A point, and the entry of the curve that it stands for. */
export interface Vertex extends Point {
  entry: number;
}

/** What sets a precision-recall chart apart from a ROC chart. */
export interface CurveKind {
  caller: string;
  title: string;
  /** What the axes measure. */
  x: string;
  y: string;
  area: { name: string; short: string; of(rows: Rows): number };
  /** Where the rows at or above a threshold put it. With none, precision is NaN. */
  place(tp: number, fp: number, model: Model): Point;
  /** The height at which the line leaves x = 0, given its first point. */
  start(first: Point): number;
  interpolate: "linear" | "step-before";
  /** The area of guessing, and the heights of its line at x = 0 and x = 1. */
  chance(model: Model): { area: number; from: number; to: number };
}

export interface Rows {
  references: Uint8Array;
  predictions: Float64Array;
  sample_weight: Float64Array;
}

/** Two weighted rows for each distinct score. They rank as the curve's own rows did, so a metric scores them alike. */
export function rowsOf({ result: { tp, fp } }: Model): Rows {
  const size = 2 * tp.length;
  const rows = {
    references: new Uint8Array(size),
    predictions: new Float64Array(size),
    sample_weight: new Float64Array(size),
  };
  for (let row = 0; row < size; row++) {
    const entry = row >> 1;
    const atOrAbove = row % 2 === 1 ? tp : fp;
    rows.references[row] = row % 2;
    // Never 0 or 1, which would pass for hard labels.
    rows.predictions[row] = entry + 0.5;
    rows.sample_weight[row] = numberAt(atOrAbove, entry) - (atOrAbove[entry + 1] ?? 0);
  }
  return rows;
}

export function vertexAt(kind: CurveKind, model: Model, entry: number): Vertex {
  const { x, y } = kind.place(numberAt(model.result.tp, entry), numberAt(model.result.fp, entry), model);
  return { entry, x, y };
}

/** At most `most` vertices, from the highest threshold down, and how far their line may be from the true one. */
export function trace(kind: CurveKind, model: Model, most: number): { vertices: Vertex[]; tolerance: number } {
  const corners = cornersOf(kind, model);
  if (corners.length <= most) return { vertices: corners, tolerance: 0 };
  let merged = { vertices: corners, tolerance: 0 };
  for (const tolerance of TOLERANCES) {
    merged = { vertices: mergeCorners(corners, tolerance, model.cut?.entry), tolerance };
    if (merged.vertices.length <= most) break;
  }
  return merged;
}

/** Every vertex but those inside a level or upright stretch, which change nothing. */
function cornersOf(kind: CurveKind, model: Model): Vertex[] {
  const corners: Vertex[] = [];
  for (let entry = model.result.thresholds.length - 1; entry >= 0; entry--) {
    const vertex = vertexAt(kind, model, entry);
    if (Number.isNaN(vertex.y)) continue;
    const last = corners.at(-1);
    const before = corners.at(-2);
    const goesOn = (axis: keyof Point): boolean => last?.[axis] === vertex[axis] && before?.[axis] === vertex[axis];
    if ((goesOn("x") || goesOn("y")) && last?.entry !== model.cut?.entry) corners.pop();
    corners.push(vertex);
  }
  return corners;
}

/** Drops a corner only if it and the next lie within `tolerance` of the last one kept, so a long step stays whole. */
function mergeCorners(corners: Vertex[], tolerance: number, markedEntry?: number): Vertex[] {
  const kept: Vertex[] = [];
  const isNear = (point?: Point, other?: Point): boolean =>
    point !== undefined && other !== undefined &&
    Math.abs(point.x - other.x) <= tolerance && Math.abs(point.y - other.y) <= tolerance;
  corners.forEach((corner, index) => {
    const last = kept.at(-1);
    const isSpare = isNear(corner, last) && isNear(corners[index + 1], last) && corner.entry !== markedEntry;
    if (!isSpare) kept.push(corner);
  });
  return kept;
}
