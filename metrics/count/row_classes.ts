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
  const note = (slot: number, row: number): void => {
    const id = clusters.ids[row]!;
    for (let j = 0; j < counts[slot]!; j++) if (seen[most * slot + j] === id) return;
    seen[most * slot + counts[slot]!++] = id;
  };
  if (rows.kind === "labels") {
    for (let row = 0, i = 0; row < weights.length; row++) {
      for (let slot = 0; slot < width; slot++, i++) {
        if (counts[slot]! < most && isPositive(rows.cells[i]!)) note(slot, row);
      }
    }
    return counts;
  }
  const { truth } = rows;
  for (let row = 0; row < truth.length; row++) {
    if (counts[truth[row]!]! < most && weights[row]! > 0) note(truth[row]!, row);
  }
  return counts;
}
