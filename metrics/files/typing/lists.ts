/** Reads a list that is written in a cell, as JSON, Python, NumPy or PyTorch print one. */
import { DEEPEST_LIST } from "../limits.ts";

const TOKEN = /\s*(?:,\s*)?(?:(\[)|(\])|'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|([^\s,[\]'"]+))/y;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const WORDS = new Map<string, number | null>([
  ["true", 1],
  ["false", 0],
  ["none", null],
  ["null", null],
  ["nan", NaN],
  ["inf", Infinity],
  ["-inf", -Infinity],
  ["infinity", Infinity],
  ["-infinity", -Infinity],
]);

/** A number as Python and JSON write it, a boolean as 0 or 1, or null; nothing for any other word. */
export function readWord(word: string): number | null | undefined {
  return NUMBER.test(word) ? Number(word) : WORDS.get(word.toLowerCase());
}

/** Takes off `tensor(…)`, `array(…)` and NumPy 2's `np.int64(…)`. */
function unwrap(text: string): string {
  const [, inner = text] = /^(?:tensor|array)\((\[.*\])(?:,[^\]]*)?\)$/s.exec(text) ?? [];
  return inner.includes("np.") ? inner.replace(/\bnp\.\w+\(([^()]*)\)|\bnp\.(True|False)_/g, "$1$2") : inner;
}

/** The items of a list of numbers, quoted text or more lists. A name in brackets, such as [CLS], is no list. */
export function parseList(written: string): unknown[] | undefined {
  const text = unwrap(written);
  if (!text.startsWith("[") || !text.endsWith("]")) return undefined;
  const open: unknown[][] = [];
  TOKEN.lastIndex = 0;
  for (let token = TOKEN.exec(text); token; token = TOKEN.exec(text)) {
    const [, opens, closes, single, double, word] = token;
    if (opens) {
      if (open.push([]) > DEEPEST_LIST) return undefined;
      continue;
    }
    const closed = closes ? open.pop() : undefined;
    const parent = open.at(-1);
    if (!parent) return TOKEN.lastIndex === text.length ? closed : undefined;
    const item = closed ?? (word === undefined ? unescapeText(single ?? double ?? "") : readWord(word));
    if (item === undefined) return undefined;
    parent.push(item);
  }
}

function unescapeText(text: string): string {
  const controls: Record<string, string> = { n: "\n", r: "\r", t: "\t" };
  return text.replace(
    /\\(?:[ux]((?<=u)[\da-fA-F]{4}|(?<=x)[\da-fA-F]{2})|(.))/g,
    (_, code?: string, letter = "") => code ? String.fromCharCode(parseInt(code, 16)) : controls[letter] ?? letter,
  );
}

/** A JSON array or object, unless it is invalid or too deep. */
export function parseNested(json: string): unknown {
  try {
    const value: unknown = JSON.parse(json);
    return isShallow(value, DEEPEST_LIST) ? value : undefined;
  } catch {
    // Python writes NaN, which is not JSON.
    return parseList(json);
  }
}

function isShallow(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  return levels > 0 &&
    (Array.isArray(value) ? value : Object.values(value)).every((item) => isShallow(item, levels - 1));
}

/** The output of a Transformers pipeline, `{ label, score }` or a list of them, as JSON or as Python prints it. */
export function parseScoredLabels(text: string): unknown {
  if (!/^(\[\s*)?\{\s*['"](label|score)['"]/.test(text)) return undefined;
  return parseNested(text.includes('"') ? text : text.replaceAll("'", '"'));
}

/** Whether this is a list of numbers that NumPy or pandas shortened with dots. */
export function isShortened(written: string): boolean {
  const text = unwrap(written);
  return text.includes("...") && /^\[[\d\s.,e+[\]-]*$/.test(text) && /\d/.test(text);
}
