/** Seeded random numbers, the same on every machine. */

/** MurmurHash3's finaliser, which scatters 32 bits. */
export function mix(bits: number): number {
  bits = Math.imul(bits ^ bits >>> 16, 0x85ebca6b);
  bits = Math.imul(bits ^ bits >>> 13, 0xc2b2ae35);
  return bits ^ bits >>> 16;
}

/** Uniform numbers in (0,1): a Weyl sequence, scattered. */
export function seededUniform(seed: number): () => number {
  let state = mix(seed ^ mix(seed / 2 ** 32));
  return () => {
    state = state + 0x9e3779b9 | 0;
    return ((mix(state) >>> 0) + 0.5) / 2 ** 32;
  };
}

/** A Poisson count by multiplying uniforms; for a large mean, a normal one with the same mean and variance. */
export function poisson(mean: number, uniform: () => number): number {
  if (mean > 30) {
    return Math.max(0, mean + Math.sqrt(-2 * mean * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()));
  }
  let count = 0;
  for (let left = Math.exp(mean) * uniform(); left > 1; left *= uniform()) count++;
  return count;
}
