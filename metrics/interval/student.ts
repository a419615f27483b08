/** Student's t distribution, for a variance that few clusters have measured. */
import { criticalValue, findEdge, normalTail } from "./normal.ts";

/** Past this many degrees of freedom it is the normal distribution to five digits. */
const NORMAL_FROM = 1e6;

/** P(T > t) for t ≥ 0. */
export function studentTail(t: number, freedom: number): number {
  if (freedom >= NORMAL_FROM) return normalTail(t);
  const x = freedom / (freedom + t * t);
  const a = freedom / 2;
  // The fraction converges quickly only below the distribution's mean.
  const isInTail = x < (a + 1) / (a + 2.5);
  return (isInTail ? incompleteBeta(x, a, 0.5) : 1 - incompleteBeta(1 - x, 0.5, a)) / 2;
}

/** The t that leaves `level` of the distribution between -t and t. */
export function studentCriticalValue(level: number, freedom: number): number {
  if (freedom >= NORMAL_FROM) return criticalValue(level);
  return findEdge((t) => 2 * studentTail(t, freedom) > 1 - level, 2, 12);
}

/** The regularised incomplete beta function, by its continued fraction, summed from the far end. */
function incompleteBeta(x: number, a: number, b: number): number {
  let fraction = 1;
  for (let m = 60; m >= 0; m--) {
    fraction = 1 - (a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1)) / fraction;
    if (m > 0) fraction = 1 + m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m)) / fraction;
  }
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
  return Math.exp(a * Math.log(x) + b * Math.log1p(-x) - logBeta) / a / fraction;
}

/** Stirling's series, from 15 up. */
function logGamma(x: number): number {
  let product = 1;
  for (; x < 15; x++) product *= x;
  const series = 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5) - 1 / (1680 * x ** 7);
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series - Math.log(product);
}
