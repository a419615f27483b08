/** Finds the name that a misspelt one was meant to be. */

/** The candidate that takes the fewest edits to reach from `word`, leaving case and underscores aside. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const plain = (text: string): string => text.slice(0, 64).toLowerCase().replaceAll("_", "");
  const distances = candidates.map((candidate) => editDistance(plain(word), plain(candidate)));
  return candidates[distances.indexOf(Math.min(...distances))];
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) row.push(Math.min(row[j]! + 1, above[j + 1]! + 1, above[j]! + +(a[i] !== b[j])));
    above = row;
  }
  return above[b.length]!;
}
