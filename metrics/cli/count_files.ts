/** Counts the files piece by piece, so that memory does not grow with their rows. */
import { compareGroups, droppedKeys, type Group } from "../batch/groups.ts";
import type { ClassName } from "../count/counts.ts";
import { type File, Restart } from "../files/file.ts";
import { readPieces } from "../files/pieces.ts";
import { releaseFrames } from "../files/polars.ts";
import { Typing } from "../files/typing.ts";
import { isRefusal } from "../messages/refusals.ts";
import { show } from "../messages/show.ts";
import { makePlan, type Plan } from "./plan.ts";
import type { Request } from "./request.ts";
import { addParts, classesOf, countPiece, type Parts } from "./totals.ts";

/** The multilabel interval keeps and resamples the distinct rows, which past this would take minutes. */
export const MOST_RESAMPLED_ROWS = 100_000;

export interface Counted {
  plan: Plan;
  rows: number;
  /** Without --by, one group with an empty key. */
  groups: (Group & { parts: Parts })[];
  notes: string[];
}

export interface Reading {
  progress?(done: number, rows: number): void;
  pieceBytes?: number;
}

export async function countFiles(files: File[], request: Request, reading: Reading = {}): Promise<Counted> {
  const typing = new Typing(request);
  for (;;) {
    try {
      return await countOnce(files, request, typing, reading);
    } catch (error) {
      if (!(error instanceof Restart)) throw error;
    }
  }
}

async function countOnce(
  files: File[],
  request: Request,
  typing: Typing,
  { progress, pieceBytes }: Reading,
): Promise<Counted> {
  const groups = new Map<string, Group & { parts: Parts }>();
  let plan: Plan | undefined, rows = 0, dropped = 0;
  for (const [index, file] of files.entries()) {
    try {
      for (const piece of readPieces(file, request, typing, pieceBytes)) {
        plan ??= makePlan(request, piece);
        rows += piece.rows;
        if (plan.task === "multilabel" && rows > MOST_RESAMPLED_ROWS) plan.intervals = [];
        const counted = countPiece(piece, request, plan);
        for (const { parts, ...group } of counted.groups) {
          groups.set(group.id, { ...group, parts: addParts(groups.get(group.id)?.parts ?? new Map(), parts) });
        }
        dropped += counted.dropped;
        progress?.((index + piece.done) / files.length, rows);
        if (piece.done < 1 || files.length > 1) await releaseFrames();
      }
    } catch (error) {
      if (error instanceof Restart || isRefusal(error) && files.length === 1) throw error;
      throw new TypeError(`${isRefusal(error) ? "In" : "Cannot read"} ${show(file.name)}: ${(error as Error).message}`);
    }
  }
  if (!plan || groups.size === 0) throw new RangeError("There are no rows to score below the header.");
  const notes = files.filter(({ assumed, encoding }) => assumed && encoding !== "utf-8")
    .map(({ name }) =>
      `${show(name)} is not UTF-8, so it is read as Windows-1252. If names look wrong, pass --encoding.`
    );
  notes.push(...noteTwins([...groups.values()].flatMap(({ parts }) => classesOf(parts, plan.main))));
  if (dropped > 0) notes.push(droppedKeys(dropped));
  return { plan, rows, groups: [...groups.values()].sort(compareGroups), notes: [...notes, ...typing.finish()] };
}

/** Says which classes differ only in case, spaces, accents' form or a final stop, as slips of typing do. */
function noteTwins(classes: ClassName[]): string[] {
  const seen = new Map<string, string>(), notes = new Set<string>();
  for (const label of classes) {
    if (typeof label !== "string") continue;
    const form = label.normalize("NFKC").toLowerCase().replace(/^\s+|[\s.]+$/g, ""), twin = seen.get(form) ?? label;
    seen.set(form, twin);
    if (twin !== label) notes.add(`${show(twin)} and ${show(label)} look alike, but are scored as two classes.`);
  }
  return [...notes].slice(0, 5);
}
