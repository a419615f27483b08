/** The normal distribution, and the Wilson interval that rests on it. */

/** P(Z > z) for z ≥ 0, to about 13 digits: a power series near the middle and a continued fraction in the tail. */
export function normalTail(z: number): number {
  const density = Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
  let total = z;
  if (z < 2.5) {
    let term = z;
    for (let odd = 3; term > 1e-17; odd += 2) {
      term *= z * z / odd;
      total += term;
    }
    return 0.5 - density * total;
  }
  for (let depth = 100; depth > 0; depth--) total = z + depth / total;
  return density / total;
}

/** The point where `holds` turns false, given that it is true at 0 and false from some point on. */
export function findEdge(holds: (x: number) => boolean, guess: number, digits: number): number {
  let low = 0;
  let high = guess;
  for (let doublings = 0; doublings < 200 && holds(high); doublings++) [low, high] = [high, 2 * high];
  for (let halvings = 0; halvings < 200 && high - low > 10 ** -digits * high; halvings++) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** The z that leaves `level` of the distribution between -z and z: 1.96 for 0.95. */
export function criticalValue(level: number): number {
  return findEdge((z) => 2 * normalTail(z) > 1 - level, 2, 15);
}

/** Wilson's score interval for a share of some rows. NaN for no rows. */
export function wilson(share: number, rows: number, z: number): [lower: number, upper: number] {
  if (!(rows > 0)) return [NaN, NaN];
  const centre = share * rows + z * z / 2;
  const reach = z * Math.sqrt(rows * share * (1 - share) + z * z / 4);
  const lower = (centre - reach) / (rows + z * z);
  const upper = (centre + reach) / (rows + z * z);
  // Rounding must not put a bound on the wrong side of the share.
  return [share === 0 ? 0 : Math.min(share, Math.max(0, lower)), Math.max(share, Math.min(1, upper))];
}
