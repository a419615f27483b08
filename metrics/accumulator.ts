import { countPart, emptyPart, mergeParts, type Part, settlePart } from "./batch/subtotal.ts";
import { type AccumulatorJSON, encode, type Identity, load, store } from "./batch/stored.ts";
import { isNull } from "./table/grid.ts";
import { printable, show } from "./messages/show.ts";
import { checkKeys, refuseSurplus } from "./options/keys.ts";
import { ROW_KEYS } from "./options/settings.ts";
import { namesIn, withTable } from "./table/table.ts";
import type { Rows } from "./options/types.ts";
import { findMetric, readCall } from "./metric.ts";

/** A metric's running counts. */
export interface Accumulator<Result> {
  /** Adds a batch of rows. If it throws, nothing has changed. */
  update(batch: Partial<Rows>): this;
  /** Adds the rows of an accumulator of the same metric and options, or of its JSON (parsed or as text). */
  merge(other: Accumulator<unknown> | AccumulatorJSON | string): this;
  /** What the metric would give for all the rows so far. More may be added afterwards. */
  compute(): Result;
  /** Forgets every row. */
  reset(): this;
  /** The state as plain JSON, with a format version. Later releases read it. */
  toJSON(): AccumulatorJSON;
}

const states = new WeakMap<object, () => Identity & { part: Part }>();

/**
 * Scores rows that arrive in batches, or on several machines. It adds counts, not scores, so any split into batches
 * gives the result of the whole. Its memory depends on the classes and not on the rows, except that
 * `threshold: "auto"` and `thresholdCurve` keep every score.
 *
 * @example
 * ```ts
 * import { accumulator, balancedAccuracy } from "@balanced/metrics";
 * import { assertEquals } from "@std/assert";
 *
 * const here = accumulator(balancedAccuracy, { task: "multiclass" });
 * here.update({ references: ["a", "a"], predictions: ["a", "b"] });
 * const there = accumulator(balancedAccuracy, { task: "multiclass" });
 * there.update({ references: ["b"], predictions: ["b"] });
 *
 * assertEquals(here.merge(JSON.stringify(there)).compute().balanced_accuracy, 0.75);
 * ```
 *
 * @param metric One of this library's metric functions.
 * @param options The metric's options. Column names given here serve every batch that has `data`.
 */
export function accumulator<Result, const Options extends object = object>(
  metric: (options: Options & Rows) => Result,
  options?: Options | null,
): Accumulator<Result> {
  refuseSurplus("accumulator", arguments[2]);
  const definition = findMetric("accumulator", metric), { input, settings } = readCall(definition, options ?? {});
  const columns: Record<string, unknown> = {};
  for (const key of ROW_KEYS.filter((key) => !isNull(input[key]))) {
    if (key === "data" || !namesIn(input[key])) {
      throw new TypeError(`accumulator takes options and column names, not rows. Pass \`${key}\` to \`update\`.`);
    }
    columns[key] = structuredClone(input[key]);
  }
  const entries = Object.entries({ ...settings, ...columns }).map(([key, value]) => [key, encode(value)]);
  const identity = { metric: definition.name, options: Object.fromEntries(entries) };
  let part = emptyPart();

  const self: Accumulator<Result> = {
    update(batch) {
      refuseSurplus("update", arguments[1]);
      const given = Object.entries(checkKeys("update", batch, ROW_KEYS)).filter(([, value]) => !isNull(value));
      const rows = { ...columns, ...Object.fromEntries(given) };
      // A list of column names must not pass for a list of labels.
      const unread = isNull(batch.data) && Object.keys(columns).find((key) => rows[key] === columns[key]);
      if (unread) {
        throw new TypeError(`\`${unread}\` names columns, so each batch needs \`data\`, or its own \`${unread}\`.`);
      }
      part = mergeParts(part, withTable(rows, (table) => countPart(definition, table, settings)));
      return self;
    },
    merge(other) {
      const theirs = states.get(other as object)?.() ?? load(typeof other === "string" ? parse(other) : other);
      checkSame(identity, theirs);
      part = mergeParts(part, theirs.part);
      return self;
    },
    compute: () => definition.score(settlePart(part), settings) as Result,
    reset() {
      part = emptyPart();
      return self;
    },
    toJSON: () => store(identity, part),
  };
  states.set(self, () => ({ ...identity, part }));
  return self;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new TypeError(`merge takes an accumulator or its JSON; got text that is not JSON: ${show(text)}.`);
  }
}

function checkSame(ours: Identity, theirs: Identity): void {
  if (ours.metric !== theirs.metric) {
    throw new TypeError(`Cannot merge different metrics: this is ${ours.metric} and the other ${show(theirs.metric)}.`);
  }
  for (const key of Object.keys({ ...ours.options, ...theirs.options })) {
    const [here, there] = [ours, theirs].map(({ options }) => JSON.stringify(options[key]) ?? "unset");
    if (here === there) continue;
    throw new TypeError(printable(
      `Cannot merge different options: \`${key}\` is ${here!.slice(0, 80)} here and ${there!.slice(0, 80)} in the ` +
        "other. Make both with the same options.",
    ));
  }
}
