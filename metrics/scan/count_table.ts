/** From a reading to its counts. */
import { type Counts, noCounts, noTotals } from "../count/counts.ts";
import type { Settings } from "../options/settings.ts";
import { readBlocks } from "../table/blocks.ts";
import { squareWeights, type Table } from "../table/table.ts";
import type { Reading } from "../task/reading.ts";
import { scanClasses } from "./classes.ts";
import { scanIndicators } from "./indicators.ts";
import { keepRows, keepsRows } from "./kept_rows.ts";
import { scanRanks } from "./ranks.ts";
import { allNeeds, finish, type Needs, type Scan } from "./scan.ts";
import { countQuickly } from "./shortcuts.ts";

/** Scans `table`, which is the reading's own or some of its rows. */
export function scanTable(reading: Reading, table: Table, settings: Settings, needs: Needs): Scan {
  const scan = scanKind(reading, table, settings, needs);
  return keepsRows(reading, table, needs) ? keepRows(scan, reading, table, needs) : scan;
}

function* scanKind(reading: Reading, table: Table, settings: Settings, needs: Needs): Scan {
  if (reading.kind === "multilabel") return yield* scanIndicators(reading, table, settings, needs);
  if (reading.kind === "ranks") return yield* scanRanks(reading, table, settings);
  if (reading.kind !== "blank") return yield* scanClasses(reading, table, settings, needs);
  const totals = noTotals();
  for (const _ of readBlocks(table, settings, totals));
  return noCounts(totals);
}

export interface Portion {
  /** The rows to count, if not all. */
  table?: Table;
  /** More rows may follow, with other weights. */
  batch?: boolean;
}

/** Counts a reading's rows, and again with squared weights if intervals may need that. */
export function countTable(reading: Reading, settings: Settings, asked: Needs, portion: Portion = {}): Counts {
  const needs = allNeeds(asked, settings);
  const { table = reading.table, batch } = portion;
  const count = (rows: Table): Counts => finish(scanTable(reading, rows, settings, needs));
  const quick = keepsRows(reading, table, needs) ? undefined : countQuickly(reading, table, settings, needs, count);
  const counts = quick ?? count(table);
  const mayWeighImportance = settings.weights_are ? settings.weights_are === "importance" : batch || counts.fractional;
  const isTuned = "kept" in counts && counts.kept !== undefined;
  const isWeighted = table.weights !== undefined && !table.condensed;
  if (!needs.squares || !mayWeighImportance || !isWeighted || isTuned) return counts;
  const squared = finish(scanTable(reading, squareWeights(table), settings, { ...needs, keeps: undefined }));
  return { ...counts, squared };
}
