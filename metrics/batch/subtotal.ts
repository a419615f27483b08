/**
 * The counts of some of the rows, and how they merge.
 *
 * A batch whose predictions are all 0 or 1 may hold labels, or scores that happen to be whole: only a fraction in
 * another batch can tell. So such a batch is counted both ways, and a merge keeps each reading that both sides have.
 */
import { addCounts, type Counts, emptyCounts } from "../count/counts.ts";
import { joinScored } from "../count/scored.ts";
import { checkClassCount } from "../messages/limits.ts";
import { isRefusal } from "../messages/refusals.ts";
import { showList } from "../messages/show.ts";
import { countTable, type Metric } from "../metric.ts";
import type { Settings } from "../options/settings.ts";
import type { Needs } from "../scan/classes.ts";
import type { Table } from "../table/table.ts";

export interface Part {
  /** The rows as they read if no other batch holds a vector of scores. */
  counts?: Counts;
  /** The rows with their predictions read as one score each. */
  scores?: Counts;
  /** Why the rows cannot be labels, while nothing has yet shown them to be scores. */
  doubt?: string;
}

/** The counts of no rows, which merge with any. */
export function emptyPart(): Part {
  return { counts: emptyCounts(), scores: emptyCounts() };
}

function attempt(count: () => Counts): { value?: Counts; error?: Error } {
  try {
    return { value: count() };
  } catch (error) {
    if (isRefusal(error)) return { error };
    throw error;
  }
}

/** Counts one batch, keeping nothing that the caller could later change. */
export function countPart(metric: Metric, table: Table, settings: Settings): Part {
  const read = (needs: Needs): Counts => {
    const counts = countTable(metric, table, settings, { ...needs, batch: true });
    const kept = counts.kept.map(joinScored).map((rows) => [{ ...rows, scores: rows.scores.slice() }]);
    return { ...counts, kept };
  };
  const { value: counts, error } = attempt(() => read({}));
  if (counts?.kind === "scores") return { scores: counts };
  if (counts?.counted === 0) return { counts, scores: counts };
  const maybeScores = !table.references.matrix && table.predictions.width === 1 && settings.task !== "multiclass";
  const scores = maybeScores ? attempt(() => read({ scores: true })).value : undefined;
  if (counts) return { counts, scores };
  if (scores) return { scores, doubt: error!.message };
  throw error;
}

/** Merges without changing either side. Throws if the two cannot be rows of one table. */
export function mergeParts(a: Part, b: Part): Part {
  const [counts, scores] = (["counts", "scores"] as const).map((reading) =>
    a[reading] && b[reading] ? attempt(() => mergeCounts(a[reading]!, b[reading]!)) : {}
  );
  if (counts!.value) return { counts: counts!.value, scores: scores!.value };
  const error = counts!.error ?? scores!.error;
  if (!scores!.value) {
    throw error ?? new TypeError(
      a.doubt ?? b.doubt ?? "These batches do not belong together: one holds a score per row and the other does not.",
    );
  }
  const certain = [a, b].some((side) => !side.counts && side.doubt === undefined);
  return { scores: scores!.value, doubt: certain ? undefined : a.doubt ?? b.doubt ?? error!.message };
}

/** The counts that the rows so far would have given as one table. */
export function settlePart({ counts, scores, doubt }: Part): Counts {
  if (doubt !== undefined) throw new RangeError(doubt);
  return (counts ?? scores)!;
}

function mergeCounts(a: Counts, b: Counts): Counts {
  if (a.counted === 0 || b.counted === 0) {
    return { ...a.counted === 0 ? b : a, ignored: a.ignored + b.ignored, dropped: a.dropped + b.dropped };
  }
  const differ = a.kind !== b.kind || a.declared !== b.declared || a.indexed !== b.indexed ||
    a.kept.length !== b.kept.length || (typeof a.classes[0] === "string") !== (typeof b.classes[0] === "string") ||
    a.declared && (a.classes.length !== b.classes.length || a.classes.some((label, i) => label !== b.classes[i]));
  if (differ) {
    throw new TypeError(
      `These batches do not belong together: one has the classes ${showList(a.classes)} and the other ` +
        `${showList(b.classes)}. Give every batch the same columns, in the same order and of the same type.`,
    );
  }
  const merged = addCounts(a, b);
  checkClassCount(merged.classes.length, "The number of distinct labels");
  if ((a.kind === "binary" || a.kind === "scores") && merged.classes.length > 2) {
    throw new RangeError(
      `A binary task has two classes, but the batches hold ${showList(merged.classes)}. Pass \`task: "multiclass"\`.`,
    );
  }
  return merged;
}
