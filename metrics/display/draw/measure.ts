/** How wide text is drawn. There is no canvas to ask outside a browser, and Vega's guess is 0.8 em for any character. */
import { WIDE, ZERO_WIDTH } from "../text.ts";

/** The widths of Helvetica's characters, in ems. */
const CHARACTERS_BY_WIDTH: [number, string][] = [
  [0.222, "'ijl"],
  [0.278, " !,./:;I[\\]ft|"],
  [0.333, "()-`r{}"],
  [0.389, '"*'],
  [0.5, "J^cksvxyz"],
  [0.556, "#$0123456789?L_abdeghnopqu"],
  [0.584, "+<=>~"],
  [0.611, "FTZ"],
  [0.667, "&ABEKPSVXY"],
  [0.722, "CDHNRUw"],
  [0.778, "GOQ"],
  [0.833, "Mmжмфшщыюω"],
  [0.944, "%W"],
  [1.015, "@…"],
];
const WIDTHS = new Map(CHARACTERS_BY_WIDTH.flatMap(([ems, all]) => Array.from(all, (each) => [each, ems] as const)));

const BOLD_FACTOR = 1.1;

/** A character that is not listed gets the width of its base letter, or else a typical one for its kind. */
function emsOf(character: string): number {
  const known = WIDTHS.get(character) ?? WIDTHS.get(character.normalize("NFD").charAt(0));
  if (known !== undefined) return known;
  if (ZERO_WIDTH.test(character)) return 0;
  if (/\p{Extended_Pictographic}/u.test(character)) return 1.3;
  if (WIDE.test(character)) return 1;
  return /\p{Ll}/u.test(character) ? 0.56 : 0.8;
}

/** The width of a line of text, in pixels. */
export function textWidth(text: string, fontSize: number, bold = false): number {
  let ems = 0;
  for (const character of text) ems += emsOf(character);
  return ems * fontSize * (bold ? BOLD_FACTOR : 1);
}

/** Breaks text into lines of at most `width` pixels: at spaces, and inside a word only if it is too long for a line. */
export function wrapText(text: string, width: number, fontSize: number, bold = false): string[] {
  const fits = (piece: string): boolean => textWidth(piece.trimEnd(), fontSize, bold) <= width;
  const pieces = text.split(/(?<= )/).flatMap((word) => fits(word) ? [word] : [...word]);
  const lines: string[] = [];
  let line = "";
  for (const piece of pieces) {
    if (!fits(line + piece)) {
      lines.push(line.trimEnd());
      line = "";
    }
    line += piece;
  }
  return [...lines, line];
}
