/** Checks that a matrix's columns fit the classes that they stand for. */
import type { ClassName } from "../count/counts.ts";
import type { Grid } from "../table/grid.ts";
import { showList } from "../messages/show.ts";
import type { Settings } from "../options/settings.ts";

/** The names of a matrix's columns, if each has one. */
export function columnNames(grid: Grid): string[] | undefined {
  return grid.matrix && grid.names?.length === grid.width ? grid.names : undefined;
}

/** Refuses options that declare another number of classes than a matrix has columns. */
export function checkColumnCount(grid: Grid, { classes, num_classes }: Settings): void {
  const count = classes?.length ?? num_classes ?? grid.width;
  if (count === grid.width) return;
  throw new TypeError(
    `\`${classes ? "classes" : "num_classes"}\` declares ${count} classes but \`${grid.argument}\` has ${grid.width} ` +
      "columns. Give one column per class, and select among them with `class_mask`.",
  );
}

/** Refuses a matrix whose columns bear the given names in another order, since columns pair up by position. */
export function checkColumnOrder(grid: Grid, expected: readonly ClassName[] | undefined, source: string): void {
  const names = columnNames(grid), wanted = expected?.map(String), known = new Set(wanted);
  if (!names || !wanted) return;
  const [ours, theirs] = [stems(names), stems(wanted)],
    shuffled = String(ours) !== String(theirs) &&
      String(ours.toSorted()) === String(theirs.toSorted());
  if (!shuffled && !names.some((name, j) => name !== wanted[j] && known.has(name))) return;
  throw new RangeError(
    `The columns of \`${grid.argument}\` (${showList(names)}) are in another order than ${source} ` +
      `(${showList(expected!)}). Put them in the same order.`,
  );
}

/** Names less the start and the end that they all share: "p_cat" and "p_dog" give "cat" and "dog". */
function stems(names: string[]): string[] {
  const shared = (at: (name: string, index: number) => string | undefined): number => {
    let length = 0;
    while (length < names[0]!.length && names.every((name) => at(name, length) === at(names[0]!, length))) length++;
    return length;
  };
  const start = shared((name, index) => name[index]), end = shared((name, index) => name.at(-1 - index));
  return names.map((name) => name.slice(start, name.length - end));
}
