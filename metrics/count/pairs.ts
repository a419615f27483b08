/** The loops that read two models' blocks side by side. */
import { same } from "./classes.ts";
import type { Cells } from "./indicators.ts";

/** Four sums per class: the weight that neither model got right, only the first, only the second, and both. */
export function countWins(first: Cells, second: Cells, sums: Float64Array): void {
  const { truth, predicted, weights } = first;
  const { truth: otherTruth, predicted: other } = second;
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
