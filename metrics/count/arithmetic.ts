/** Sums and means of short lists. */

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** The mean of the values that are not NaN. */
export function mean(values: readonly number[], weights?: readonly number[]): number {
  let total = 0;
  let totalWeight = 0;
  values.forEach((value, index) => {
    if (Number.isNaN(value)) return;
    const weight = weights?.[index] ?? 1;
    total += value * weight;
    totalWeight += weight;
  });
  return total / totalWeight;
}

export function product(values: readonly number[]): number {
  return values.reduce((total, value) => total * value, 1);
}
