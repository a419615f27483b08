/** Corrects stored counts that an earlier reading of the same call made. */
import { type Counts, outcomesAt } from "../count/counts.ts";
import { attempt, isRefusal } from "../messages/refusals.ts";
import type { Settings } from "../options/settings.ts";
import { countTable } from "../scan/count_table.ts";
import type { Needs } from "../scan/scan.ts";
import { withTable } from "../table/open.ts";
import { asksForMultilabel } from "../task/kind.ts";
import { readTask } from "../task/read_task.ts";
import { settle, type Subtotal } from "./subtotal.ts";

/**
 * Version 1 counted N×1 references as one multilabel label, where they are a vector of 0 and 1. The label's four sums
 * are the whole confusion matrix, so they are counted again as four weighted rows.
 */
export function upgradeOneColumn(subtotal: Subtotal, settings: Settings, needs: Needs): Subtotal {
  const stored = attempt(() => settle(subtotal));
  if (isRefusal(stored) || stored.kind !== "multilabel" || !stored.declared || stored.classes.length !== 1) {
    return subtotal;
  }
  if (needs.accepts !== "any" || asksForMultilabel(settings) || stored.counted === 0) return subtotal;

  const recount = (counts: Counts): Counts => {
    const { tn, fp, fn, tp } = outcomesAt(counts.kind === "multilabel" ? counts : {}, 0);
    const rows = { references: [0, 0, 1, 1], predictions: [0, 1, 0, 1], sample_weight: [tn, fp, fn, tp] };
    const { counted, ignored, dropped, fractional } = counts;
    const recounted = withTable(rows, (table) => countTable(readTask(table, settings, needs.accepts), settings, needs));
    return { ...recounted, counted, ignored, dropped, fractional, squared: counts.squared && recount(counts.squared) };
  };
  // Options that fit only one label, such as a single name in `classes`, keep the counts as they are.
  const outcome = attempt(() => recount(stored));
  return isRefusal(outcome) ? subtotal : { shown: [], alternatives: [{ clues: [], outcome }] };
}
