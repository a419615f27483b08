/** Finds the name that a misspelt one was meant to be. */

const LONGEST_COMPARED = 64;

/** The candidate that is a slip of typing away from `word`, if one is, leaving case and word breaks aside. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const typed = plain(word);
  const distances = candidates.map((candidate) => editDistance(typed, plain(candidate)));
  const least = Math.min(...distances);
  const slipsAllowed = Math.min(2, Math.floor(typed.length / 4));
  return least <= slipsAllowed ? candidates[distances.indexOf(least)] : undefined;
}

function plain(text: string): string {
  return text.slice(0, LONGEST_COMPARED).toLowerCase().replace(/[_-]/g, "");
}

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  const table: number[][] = [];
  const between = (i: number, j: number): number => table[i]?.[j] ?? Infinity;
  for (let i = 0; i <= a.length; i++) {
    const row = [i];
    table.push(row);
    for (let j = 1; j <= b.length; j++) {
      const replaced = between(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1]);
      const areSwapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swapped = areSwapped ? between(i - 2, j - 2) + 1 : Infinity;
      row.push(Math.min(between(i, j - 1) + 1, between(i - 1, j) + 1, replaced, swapped));
    }
  }
  return between(a.length, b.length);
}
