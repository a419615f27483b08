/** The running counts of each job of a plan. */
import { findGroups, type Group } from "../batch/groups.ts";
import {
  classesSoFar,
  countGroupSubtotals,
  countSubtotal,
  emptySubtotal,
  mergeSubtotals,
  settle,
  type Subtotal,
} from "../batch/subtotal.ts";
import type { ClassName } from "../count/counts.ts";
import type { Piece } from "../files/pieces.ts";
import type { Options } from "../options/settings.ts";
import type { Notes } from "../score/results.ts";
import { deliver } from "../score/scoring.ts";
import { withTable } from "../table/open.ts";
import { inputOf, type Job, type Plan } from "./plan.ts";
import type { Request } from "./request.ts";

export type Parts = Map<Job, Subtotal>;

export function countPiece(
  piece: Piece,
  request: Request,
  { main, report, intervals }: Plan,
): { groups: (Group & { parts: Parts })[]; dropped: number } {
  const jobs = [main, ...report ? [report] : [], ...intervals];
  return withTable(inputOf(piece, request), (table) => {
    if (request.by.length === 0) {
      const parts = new Map(jobs.map((job) => [job, countSubtotal(table, job.settings, job.metric)]));
      return { groups: [{ id: "", key: [], parts }], dropped: 0 };
    }
    const grouping = findGroups(table, request.by, main.settings);
    const groups = grouping.groups.map((group) => ({ ...group, parts: new Map<Job, Subtotal>() }));
    for (const job of jobs) {
      countGroupSubtotals(grouping, job.settings, job.metric).forEach((subtotal, index) => {
        groups[index]?.parts.set(job, subtotal);
        for (const clue of subtotal.shown) job.shown.add(clue);
      });
    }
    return { groups, dropped: grouping.dropped };
  });
}

/** The sum for each job that `more` still has. */
export function addParts(total: Parts, more: Parts): Parts {
  const add = (job: Job, subtotal: Subtotal): Subtotal => mergeSubtotals(total.get(job) ?? emptySubtotal(), subtotal);
  return new Map(Array.from(more, ([job, subtotal]) => [job, add(job, subtotal)]));
}

export type Result = Notes & { balanced_accuracy?: number; balanced_topk_accuracy?: number | Record<number, number> };

export function score<T extends object = Result>(parts: Parts, job: Job, extra: Options = {}): T {
  const settings = { ...job.settings, ...extra };
  return deliver(job.metric.score(settle(parts.get(job) ?? emptySubtotal(), [...job.shown]), settings), settings) as T;
}

/** The classes that a job has met so far. */
export function classesOf(parts: Parts, job: Job): ClassName[] {
  return classesSoFar(parts.get(job) ?? emptySubtotal());
}
