/** Finds a text table's separator and header, and the columns that the flags name. */
import { missingColumn } from "../messages/refusals.ts";
import { show, showList } from "../messages/show.ts";
import type { Wanted } from "../table/source.ts";

const SEPARATORS = [",", ";", "\t", "|"];
const MOST_TITLE_LINES = 100;

export interface Dialect {
  separator: string;
  /** The header's names, and where in the text it starts and ends. */
  names: string[];
  start: number;
  end: number;
}

/** The fields of the record at `from`, and its end. Nothing, if a quote is still open at the end of the text. */
export function splitRecord(
  text: string,
  from: number,
  separator: string,
): { fields: string[]; end: number } | undefined {
  const fields: string[] = [];
  for (let at = from;; at++) {
    let start = at, field = "";
    while (text[start] === " ") start++;
    if (text[start] === '"') {
      for (at = start; text[at] === '"'; at++) {
        const close = text.indexOf('"', at + 1);
        if (close < 0) return undefined;
        field += text.slice(at + +(at === start), close);
        at = close;
      }
    }
    for (start = at; at < text.length && text[at] !== separator && text[at] !== "\n";) at++;
    fields.push(field + text.slice(start, at));
    if (text[at] !== separator) return { fields, end: at + 1 };
  }
}

const loosely = (name: string): string => name.normalize("NFKC").trim().toLowerCase().replace(/[\s_]+/g, " ");

/** The position of a column: by its exact name if there is one, else leaving case, spaces and underscores aside. */
export function findColumn(names: string[], [argument, name]: Wanted[number]): number {
  for (const form of [(text: string): string => text, (text: string): string => text.trim(), loosely]) {
    const found = names.flatMap((each, index) => form(each) === form(name) ? [index] : []);
    if (found.length === 1) return found[0]!;
    if (found.length > 1) {
      const matches = showList(found.map((index) => names[index]));
      throw new RangeError(
        `\`${argument}\` names ${show(name)}, which matches several columns: ${matches}. Rename one.`,
      );
    }
  }
  throw missingColumn(argument, name, names.map((each) => each.trim()));
}

/**
 * The header is the line, under any separator, that holds the most of the wanted names; then the one with the most
 * fields; then the first. Title rows hold fewer of both. Where names are missing, this is the line to list in the error.
 */
export function detectDialect(text: string, wanted: Wanted, given?: string): Dialect {
  const sought = new Set(wanted.map(([, name]) => loosely(name)));
  let best: Dialect = { separator: given ?? ",", names: [], start: 0, end: 0 }, bestRank = 0;
  for (let start = 0, line = 0; start < text.length && line < MOST_TITLE_LINES; line++) {
    for (const separator of given ? [given] : SEPARATORS) {
      const { fields = [], end = 0 } = splitRecord(text, start, separator) ?? {};
      const found = new Set(fields.map(loosely).filter((name) => sought.has(name))).size;
      const rank = found * 2 ** 24 + fields.filter((field) => field.trim() !== "").length +
        +(fields.length > 1 && fields[0] === "");
      if (rank > bestRank) [best, bestRank] = [{ separator, names: fields, start, end }, rank];
    }
    if (bestRank >= sought.size * 2 ** 24) break;
    start = text.indexOf("\n", start) + 1;
  }
  return best;
}
