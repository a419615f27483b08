/** Sums and means of short lists. */

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The mean of the values that are not NaN. */
export function mean(values: readonly number[], weights?: readonly number[]): number {
  let total = 0, weight = 0;
  values.forEach((value, index) => {
    if (Number.isNaN(value)) return;
    total += value * (weights?.[index] ?? 1);
    weight += weights?.[index] ?? 1;
  });
  return total / weight;
}
