/**
 * Finds where JSON values start and end, without building them. So a field that is not read costs one look at each
 * character, whatever its keys or depth, and may hold NaN.
 */

const NEWLINE = 10;
const SPACE = 32;
const QUOTE = 34;
const COMMA = 44;
const COLON = 58;
const BACKSLASH = 92;

/** The text ends before the value does. */
export const UNFINISHED = -1;

export interface Span {
  start: number;
  end: number;
}

/** Says where in the text the JSON goes wrong. The reader, which knows the line, rewords it. */
export class InvalidJson extends Error {
  constructor(readonly at: number) {
    super("The JSON is not valid.");
  }
}

const isOpening = (code: number): boolean => code === 91 || code === 123;
const isClosing = (code: number): boolean => code === 93 || code === 125;

export function skipSpace(text: string, at: number): number {
  while (at < text.length && text.charCodeAt(at) <= SPACE) at++;
  return at;
}

function skipString(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) return at + 1;
    if (code === BACKSLASH) at++;
    else if (code === NEWLINE) throw new InvalidJson(start);
  }
  return UNFINISHED;
}

function skipWord(text: string, start: number): number {
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > SPACE && code !== COMMA && !isClosing(code)) continue;
    if (at === start) throw new InvalidJson(start);
    return at;
  }
  return UNFINISHED;
}

/** Just past the value that starts at `start`. */
export function skipValue(text: string, start: number): number {
  const first = text.charCodeAt(start);
  if (first === QUOTE) return skipString(text, start);
  if (!isOpening(first)) return skipWord(text, start);
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      const end = skipString(text, at);
      if (end === UNFINISHED) break;
      at = end - 1;
    } else if (isOpening(code)) depth++;
    else if (isClosing(code) && --depth === 0) return at + 1;
  }
  return UNFINISHED;
}

/** Calls `readEntry`, which gives an entry's end, at the start of each entry of a whole array or object. */
function eachEntry(text: string, { start, end }: Span, readEntry: (at: number) => number): void {
  let at = skipSpace(text, start + 1);
  while (at < end - 1) {
    const entryEnd = readEntry(at);
    if (entryEnd === UNFINISHED || entryEnd >= end) throw new InvalidJson(at);
    at = skipSpace(text, entryEnd);
    if (text.charCodeAt(at) === COMMA) at = skipSpace(text, at + 1);
    else if (at < end - 1) throw new InvalidJson(at);
  }
}

/** Visits each member of an object, with its key as written, quotes and all. */
export function eachMember(text: string, object: Span, visit: (key: string, start: number, end: number) => void): void {
  if (text[object.start] !== "{") throw new InvalidJson(object.start);
  eachEntry(text, object, (at) => {
    if (text.charCodeAt(at) !== QUOTE) throw new InvalidJson(at);
    const keyEnd = skipString(text, at);
    const colon = skipSpace(text, keyEnd);
    if (text.charCodeAt(colon) !== COLON) throw new InvalidJson(at);
    const start = skipSpace(text, colon + 1);
    const end = skipValue(text, start);
    visit(text.slice(at, keyEnd), start, end);
    return end;
  });
}

export function elementsOf(text: string, array: Span): Span[] {
  const elements: Span[] = [];
  eachEntry(text, array, (start) => {
    const end = skipValue(text, start);
    elements.push({ start, end });
    return end;
  });
  return elements;
}
