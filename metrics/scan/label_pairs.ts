/** The quick way to keep a long table of plain labels: an entry for each distinct pair, and for each row its entry. */
import type { Counts } from "../count/counts.ts";
import { findEntries, MOST_DENSE_CELLS } from "../count/members.ts";
import type { Clusters } from "../count/rows.ts";
import { SMALL_LABELS } from "../count/tallies.ts";
import { attempt, isRefusal } from "../messages/refusals.ts";
import type { Settings } from "../options/settings.ts";
import { readBlocks } from "../table/blocks.ts";
import { ClusterReader, hasClusters } from "../table/clusters.ts";
import type { Table } from "../table/table.ts";
import type { LabelReading } from "../task/reading.ts";
import type { Needs } from "./scan.ts";
import { countQuickly } from "./shortcuts.ts";

/** `countAll` counts a table and keeps all its rows. Gives nothing if the rows do not suit this. */
export function keepLabelPairs(
  reading: LabelReading,
  table: Table,
  settings: Settings,
  needs: Needs,
  countAll: (table: Table) => Counts,
): Counts | undefined {
  const entryOfPair = new Uint16Array(SMALL_LABELS ** 2);
  const counts = countQuickly(reading, table, settings, needs, (pairs) => {
    const { rows } = pairs.references;
    const predicted = pairs.predictions.numbers(0, rows);
    pairs.references.numbers(0, rows).forEach((truth, entry) =>
      entryOfPair[SMALL_LABELS * truth + predicted[entry]!] = entry
    );
    return countAll(pairs);
  });
  const [rows] = counts?.rows ?? [];
  if (!counts || !rows || !hasClusters(table)) return counts;
  // A bad cluster may be in a row that is skipped, which only the general scan knows.
  const clusters = attempt(() => readMembers(table, entryOfPair));
  if (isRefusal(clusters) || clusters.count * rows.classes.length > MOST_DENSE_CELLS) return undefined;
  return { ...counts, rows: [{ ...rows, clusters }] };
}

function readMembers(table: Table, entryOfPair: Uint16Array): Clusters {
  const { references, predictions } = table;
  const reader = new ClusterReader(table);
  const ids = new Int32Array(references.rows);
  const entries = new Uint16Array(references.rows);
  for (const { start, end, weights } of readBlocks(table, {})) {
    reader.read(start, weights, ids.subarray(start, end));
    const truth = references.integers(start, end);
    const predicted = predictions.integers(start, end);
    if (truth && predicted) findEntries(truth, predicted, entryOfPair, entries.subarray(start, end));
  }
  return { ids, entries, ...reader.found() };
}
