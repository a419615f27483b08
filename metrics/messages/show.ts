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
  // Formatting is slow enough to show over many small groups, and a small count needs none.
  const shown = count < 1000 ? count : count.toLocaleString("en-US");
  return `${shown} ${count === 1 ? one : many}`;
}

/** Text as it starts a sentence or a title. */
export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A list as it would be typed in a call. A long one shows its start and its end. */
export function showArray(values: readonly unknown[]): string {
  const shown = values.length > 20 ? [...values.slice(0, 3).map(show), "…", show(values.at(-1))] : values.map(show);
  return `[${shown.join(", ")}]`;
}
