/** How values and classes appear in errors and warnings. */

const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff\p{Cs}]/gu;

/** Text with its control and direction characters written out, so that it cannot act on a terminal or break XML. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A value as a message quotes it. */
export function show(value: unknown): string {
  if (typeof value === "string") return printable(JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `an array of ${value.length}`;
  return `an object (${Object.prototype.toString.call(value).slice(8, -1)})`;
}

/** The first few values, and how many more there are. */
export function showList(values: readonly unknown[], most = 10): string {
  const shown = values.slice(0, most).map(show).join(", ");
  return values.length > most ? `${shown} and ${values.length - most} more` : shown;
}

/** "1 row" or "2 rows". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? one : many}`;
}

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

/** The error for a column that a table lacks. It lists the real ones. */
export function missingColumn(argument: string, name: string, columns: readonly string[]): RangeError {
  return new RangeError(
    `\`${argument}\` names the column ${show(name)}, which does not exist. The columns are ${showList(columns, 50)}.`,
  );
}

/** Whether an error is of a kind that this library throws for bad input. */
export function isRefusal(error: unknown): error is TypeError | RangeError {
  return error instanceof TypeError || error instanceof RangeError;
}

/** Runs `work`, saying in any refusal which group or model it was about. */
export function inContext<T>(context: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    throw new (error instanceof TypeError ? TypeError : RangeError)(`${context}: ${error.message}`);
  }
}

/** Text as it starts a sentence or a title. */
export function capitalise(text: string): string {
  return text[0]!.toUpperCase() + text.slice(1);
}
