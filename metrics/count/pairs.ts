/** The loops that read two models' blocks side by side, and the row patterns that resampling draws from. */
import { same } from "./classes.ts";
import { addCell } from "./counts.ts";
import type { Cells } from "./indicators.ts";

/** Four sums per class: the weight that neither model got right, only the first, only the second, and both. */
export function countWins(first: Cells, second: Cells, sums: Float64Array): void {
  const { truth, predicted, weights } = first, { truth: otherTruth, predicted: other } = second;
  const size = truth.length | 0;
  for (let i = 0; i < size; i++) {
    const slot = truth[i]!;
    sums[slot << 2 | same(otherTruth[i]!, other[i]!) << 1 | same(slot, predicted[i]!)]! += weights[i]!;
  }
}

/** The middle two of those sums, for credit between 0 and 1. */
export function countCreditWins(
  { truth, weights }: Omit<Cells, "predicted">,
  first: Float64Array,
  second: Float64Array,
  sums: Float64Array,
): void {
  for (let i = 0; i < truth.length; i++) {
    const lead = first[i]! - second[i]!;
    sums[4 * truth[i]! + (lead < 0 ? 2 : 1)]! += weights[i]! * Math.abs(lead);
  }
}

/** Where a multilabel cell belongs: among its label's negative rows, its positive rows, or neither. */
export const SIDES = 3;

/** Multilabel rows with the same weight and the same unusual cells. */
export interface Pattern {
  weight: number;
  rows: number;
  /** For each cell that is not a negative with a lead of 0: `SIDES * column + side`, and the lead. */
  places: number[];
  leads: number[];
}

/**
 * Counts multilabel rows by pattern. A cell's lead is the first model's hit less the second's; with no second model,
 * less a certain hit.
 */
export function countPatterns(
  first: Cells,
  second: Cells | undefined,
  width: number,
  patterns: Map<string, number>,
): void {
  const { truth, predicted, weights } = first;
  for (let start = 0; start < truth.length; start += width) {
    let key = "", weight = 0;
    for (let column = 0, i = start; column < width; column++, i++) {
      const side = weights[i] === 0 ? 2 : truth[i]!;
      const lead = side === 2 ? 0 : +(predicted[i] === side) - +(!second || second.predicted[i] === side);
      if (side !== 0 || lead !== 0) key += ` ${3 * (SIDES * column + side) + lead + 1}`;
      weight ||= weights[i]!;
    }
    if (weight > 0) addCell(patterns, weight + key, 1);
  }
}

/**
 * The patterns in an order that depends neither on the order of the rows nor on which model is first, so that a seed
 * gives the same resamples. Where weights are counts, a weight becomes that many rows.
 */
export function readPatterns(patterns: Map<string, number>, importance: boolean): Pattern[] {
  const merged = new Map<string, number>();
  for (const [key, rows] of patterns) {
    const [weight, ...codes] = key.split(" ");
    addCell(merged, importance ? key : ["1", ...codes].join(" "), importance ? rows : rows * Number(weight));
  }
  const all = Array.from(merged, ([key, rows]): Pattern => {
    const [weight, ...codes] = key.split(" ").map(Number);
    return {
      weight: weight!,
      rows,
      places: codes.map((code) => Math.floor(code / 3)),
      leads: codes.map((code) => code % 3 - 1),
    };
  });
  const [asGiven, swapped] = [1, -1].map((sign) =>
    all.map((pattern) => ({
      pattern,
      key: `${pattern.places} ${pattern.leads.map((lead) => sign * lead)} ${pattern.weight} ${pattern.rows}`,
    }))
      .sort((a, b) => a.key < b.key ? -1 : 1)
  );
  const first = asGiven!.findIndex(({ key }, index) => key !== swapped![index]!.key);
  return (first < 0 || asGiven![first]!.key < swapped![first]!.key ? asGiven! : swapped!).map(({ pattern }) => pattern);
}
