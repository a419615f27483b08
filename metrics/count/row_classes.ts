/** The loops that ask which true classes kept rows have. */
import { type KeptRows, type LabelRows, SKIPPED_CELL } from "./rows.ts";

export function isPositive(cell: number): boolean {
  return cell >= 2 && cell !== SKIPPED_CELL;
}

/** For each row, the column of its label with the largest step. */
export function rarestLabels({ cells, weights }: LabelRows, steps: number[]): Int32Array {
  const width = steps.length;
  const strata = new Int32Array(weights.length).fill(width);
  for (let row = 0, i = 0; row < strata.length; row++) {
    let largest = 0;
    for (let column = 0; column < width; column++, i++) {
      if (!isPositive(cells[i]!) || steps[column]! <= largest) continue;
      largest = steps[column]!;
      strata[row] = column;
    }
  }
  return strata;
}

/** For each class, the number of clusters that hold a true row of it, counted no further than `most`. */
export function countFirstClusters(rows: KeptRows, most: number): Int32Array {
  const { clusters, classes: { length: width }, weights } = rows;
  const counts = new Int32Array(width);
  if (!clusters) return counts;
  const seen = new Int32Array(most * width);
  // The walk ends once every class that has a row is found often enough.
  let open = rows.kind === "labels" ? width : countPresent(rows.truth, weights, width);
  const note = (slot: number, row: number): void => {
    const id = clusters.ids[row]!;
    for (let j = 0; j < counts[slot]!; j++) if (seen[most * slot + j] === id) return;
    seen[most * slot + counts[slot]!++] = id;
    if (counts[slot] === most) open--;
  };
  for (let row = 0; open > 0 && row < clusters.ids.length; row++) {
    if (rows.kind === "labels") {
      for (let slot = 0; slot < width; slot++) {
        if (counts[slot]! < most && isPositive(rows.cells[row * width + slot]!)) note(slot, row);
      }
      continue;
    }
    const entry = clusters.entries?.[row] ?? row;
    if (weights[entry]! > 0 && counts[rows.truth[entry]!]! < most) note(rows.truth[entry]!, row);
  }
  return counts;
}

function countPresent(truth: Int32Array, weights: Float64Array, width: number): number {
  const isPresent = new Uint8Array(width);
  for (let i = 0; i < truth.length; i++) if (weights[i]! > 0) isPresent[truth[i]!] = 1;
  return isPresent.reduce((total, each) => total + each, 0);
}
