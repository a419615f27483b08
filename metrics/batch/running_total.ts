/** A sum of batches in which adding one costs about as much as that batch, however many classes came before. */
import { type Counts, type Heading, noTotals } from "../count/counts.ts";
import { isRefusal, type Refusal } from "../messages/refusals.ts";
import { emptySubtotal, mergeSubtotals, type Subtotal } from "./subtotal.ts";

/** Enough classes to show their type, and that a binary task has too many. */
const SAMPLE_CLASSES = 3;

export class RunningTotal {
  /** Each holds at least twice the batches of the next, so a batch is merged only as often as their number doubles. */
  #levels: { subtotal: Subtotal; batches: number }[] = [];
  /** All batches with next to nothing in them, which is enough to refuse at once one that does not belong. */
  #outline = emptySubtotal();

  /** If it throws, nothing has changed. */
  add(added: Subtotal): void {
    const outline = outlineOf(mergeSubtotals(this.#outline, outlineOf(added)));
    const levels = [...this.#levels];
    let top = { subtotal: added, batches: 1 };
    for (let below = levels.at(-1); below && below.batches < 2 * top.batches; below = levels.at(-1)) {
      top = { subtotal: mergeSubtotals(below.subtotal, top.subtotal), batches: below.batches + top.batches };
      levels.pop();
    }
    this.#levels = [...levels, top];
    this.#outline = outline;
  }

  total(): Subtotal {
    return this.#levels.map(({ subtotal }) => subtotal).reduce(mergeSubtotals, emptySubtotal());
  }
}

function outlineOf({ shown, alternatives }: Subtotal): Subtotal {
  const shorten = (outcome: Counts | Refusal): Counts | Refusal => isRefusal(outcome) ? outcome : withoutSums(outcome);
  return { shown, alternatives: alternatives.map(({ clues, outcome }) => ({ clues, outcome: shorten(outcome) })) };
}

function withoutSums(counts: Counts): Counts {
  const { declared, indexed, columns } = counts;
  const classes = declared ? counts.classes : counts.classes.slice(0, SAMPLE_CLASSES);
  const heading: Heading = { classes, declared, indexed, columns, warnings: [] };
  const common = { ...heading, ...noTotals(), counted: counts.counted };
  if (counts.kind === "none") return counts;
  if (counts.kind === "ranks") return { kind: "ranks", ...common, atK: new Map() };
  const none = new Float64Array(0);
  const sums = { tp: none, fp: none, fn: none, kept: counts.kept?.map(() => []) };
  if (counts.kind !== "multilabel") return { kind: counts.kind, ...common, ...sums, confusions: new Map() };
  return { kind: "multilabel", ...common, ...sums, tn: none, rowGroups: new Map(), patterns: new Map() };
}
