/** Multilabel rows grouped by what is unusual in them, which is what resampling draws from. */
import type { Cells } from "./indicators.ts";

/** Where a cell belongs: among its label's negative rows (0), its positive rows (1), or neither. */
export const SIDES = 3;
export const SKIPPED = 2;

/** A cell that is not a negative with a lead of 0. */
export interface UnusualCell {
  /** `SIDES * column + side`. */
  place: number;
  /** The first model's hit less the second's; with no second model, less a certain hit. */
  lead: number;
}

/** Rows with the same weight and the same unusual cells. */
export interface Pattern {
  weight: number;
  rows: number;
  cells: UnusualCell[];
}

/** The keys only tell patterns apart. */
export type Patterns = Map<string, Pattern>;

export function addPattern(patterns: Patterns, { weight, rows, cells }: Pattern): void {
  let key = String(weight);
  for (const { place, lead } of cells) key += ` ${3 * place + lead + 1}`;
  const known = patterns.get(key);
  if (known) known.rows += rows;
  else patterns.set(key, { weight, rows, cells });
}

export function countPatterns(first: Cells, second: Cells | undefined, width: number, patterns: Patterns): void {
  const { truth, predicted, weights } = first;
  for (let start = 0; start < truth.length; start += width) {
    const cells: UnusualCell[] = [];
    let weight = 0;
    for (let column = 0; column < width; column++) {
      const i = start + column;
      const side = weights[i] === 0 ? SKIPPED : truth[i]!;
      const rivalHit = !second || second.predicted[i] === side;
      const lead = side === SKIPPED ? 0 : +(predicted[i] === side) - +rivalHit;
      if (side !== 0 || lead !== 0) cells.push({ place: SIDES * column + side, lead });
      weight ||= weights[i]!;
    }
    if (weight > 0) addPattern(patterns, { weight, rows: 1, cells });
  }
}

/** The same pattern with its cells in other columns. */
export function moveColumns(pattern: Pattern, columnOf: (column: number) => number): Pattern {
  const move = (place: number): number => SIDES * columnOf(Math.floor(place / SIDES)) + place % SIDES;
  return { ...pattern, cells: pattern.cells.map(({ place, lead }) => ({ place: move(place), lead })) };
}

/**
 * The patterns in an order that depends neither on the order of the rows nor on which model is first, so that a seed
 * gives the same resamples. Where weights are counts, a weight becomes that many rows.
 */
export function orderPatterns(patterns: Patterns, importance: boolean): Pattern[] {
  const merged: Patterns = new Map();
  for (const pattern of patterns.values()) {
    addPattern(merged, importance ? pattern : { ...pattern, weight: 1, rows: pattern.rows * pattern.weight });
  }
  const sortedWith = (sign: number): { pattern: Pattern; key: string }[] => {
    const keyOf = ({ cells, weight, rows }: Pattern): string =>
      `${cells.map(({ place }) => place)} ${cells.map(({ lead }) => sign * lead)} ${weight} ${rows}`;
    const keyed = Array.from(merged.values(), (pattern) => ({ pattern, key: keyOf(pattern) }));
    return keyed.sort((a, b) => a.key < b.key ? -1 : 1);
  };
  const asGiven = sortedWith(1);
  const swapped = sortedWith(-1);
  const differs = asGiven.findIndex(({ key }, index) => key !== swapped[index]?.key);
  const swappedIsFirst = (swapped[differs]?.key ?? "") < (asGiven[differs]?.key ?? "");
  return (swappedIsFirst ? swapped : asGiven).map(({ pattern }) => pattern);
}
