/** Where warnings go when a result has no place for them. Nothing else in the library logs. */

const MOST_REMEMBERED = 10_000;
const printed = new Set<string>();

/** Prints each distinct warning once, so that a metric in a training loop does not fill the screen. */
export function warnOnce(warning: string): void {
  if (printed.has(warning)) return;
  if (printed.size === MOST_REMEMBERED) printed.clear();
  printed.add(warning);
  console.warn(warning);
}
