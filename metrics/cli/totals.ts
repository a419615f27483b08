/** The running counts of each job of a plan. */
import type { Piece } from "../files/pieces.ts";
import { type Group, splitGroups } from "../batch/groups.ts";
import { countPart, emptyPart, mergeParts, type Part, settlePart } from "../batch/subtotal.ts";
import type { ClassName } from "../count/counts.ts";
import type { Settings } from "../options/settings.ts";
import type { Notes } from "../score/results.ts";
import { type Table, withTable } from "../table/table.ts";
import type { Job, Plan } from "./plan.ts";
import type { Request } from "./request.ts";

export type Parts = Map<Job, Part>;

export function countPiece(
  { data, rowName }: Piece,
  { references, predictions, weight, by }: Request,
  { main, report, intervals }: Plan,
): { groups: (Group & { parts: Parts })[]; dropped: number } {
  const jobs = [main, ...report ? [report] : [], ...intervals];
  const count = (table: Table): Parts => new Map(jobs.map((job) => [job, countPart(job.metric, table, job.settings)]));
  const [truth, guess] = [references, predictions].map((names) => names.length === 1 ? names[0] : names);
  return withTable({ data, references: truth, predictions: guess, sample_weight: weight, by, rowName }, (table) => {
    if (by.length === 0) return { groups: [{ id: "", key: [], parts: count(table) }], dropped: 0 };
    const { groups, dropped } = splitGroups(table, by, main.settings);
    return { groups: groups.map(({ table, ...group }) => ({ ...group, parts: count(table) })), dropped };
  });
}

/** The sum for each job that `more` still has. */
export function addParts(total: Parts, more: Parts): Parts {
  return new Map(Array.from(more, ([job, part]) => [job, mergeParts(total.get(job) ?? emptyPart(), part)]));
}

export type Result = Notes & { balanced_accuracy?: number; balanced_topk_accuracy?: number | Record<number, number> };

export function score<T = Result>(parts: Parts, job: Job, extra: Settings = {}): T {
  return job.metric.score(settlePart(parts.get(job)!), { ...job.settings, ...extra }) as T;
}

/** The classes that a job has met so far. */
export function classesOf(parts: Parts, job: Job): ClassName[] {
  const { counts, scores } = parts.get(job)!;
  return (counts ?? scores)!.classes;
}
