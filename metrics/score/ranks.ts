/** Each class's recall at several k, from one tally. */
import { type Counts, outcomesAt, support } from "../count/counts.ts";
import type { Settings } from "../options/settings.ts";
import { classFinder } from "../table/labels.ts";
import { rateOr, RECALL } from "./rates.ts";
import type { Tally } from "./tally.ts";

/** A function from k to the recall of each selected class. Only the hits differ from those of the tally. */
export function recallsByK(counts: Counts, { selected }: Tally, settings: Settings): (k: number) => number[] {
  const find = classFinder(counts.classes);
  const positions = selected.map(({ label }) => find(label));
  return (k) => {
    const hits = counts.kind === "ranks" ? counts.atK.get(k) ?? {} : {};
    // Even a class that ranks last, as one does that a row leaves out, is among all of them.
    const takesAll = k >= counts.classes.length;
    return selected.map((outcomes, index) => {
      const isDefined = support(outcomes) > 0;
      if (!isDefined) return rateOr(RECALL, outcomes, settings);
      return takesAll ? 1 : RECALL.of(outcomesAt(hits, positions[index] ?? -1));
    });
  };
}
