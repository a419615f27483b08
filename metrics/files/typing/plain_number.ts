/** The quick way to read the numbers that nearly every file holds. */

const ZERO = 48;
const MINUS = 45;
const POINT = 46;
/** Up to this many digits are an exact double, and so is their power of ten: one division then rounds correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/**
 * The number in a cell such as 12, -3 or, if `points` are allowed, 0.25 or 1.5e-7. It is NaN for any cell that needs a
 * closer look: one with spaces, quotes or a leading zero, or a whole number that may have been rounded.
 */
export function plainNumber(text: string, start: number, end: number, points: boolean): number {
  const first = text.charCodeAt(start) === MINUS ? start + 1 : start;
  let digits = 0;
  let point = -1;
  let at = first;
  for (; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code - ZERO >>> 0 < 10) digits = digits * 10 + (code - ZERO);
    else if (code === POINT && point < 0 && points) point = at;
    else break;
  }
  const wholeDigits = (point < 0 ? at : point) - first;
  if (wholeDigits <= 0 || wholeDigits > 1 && text.charCodeAt(first) === ZERO) return NaN;
  const decimals = point < 0 ? 0 : at - point - 1;
  if (at === end && wholeDigits + decimals <= EXACT_DIGITS) {
    const size = decimals === 0 ? digits : digits / POWERS_OF_TEN[decimals]!;
    return first === start ? size : 0 - size;
  }
  const mayBeNumber = points && (at === end || text[at] === "e" || text[at] === "E");
  const value = mayBeNumber ? Number(text.slice(start, end)) : NaN;
  return Number.isInteger(value) || !Number.isFinite(value) ? NaN : value;
}
