/**
 * Gives the columns of text files their types. Polars reads every cell as text, because its own guess rests on the
 * first rows and turns the class 01 into 1. A type here rests on every row: when a later piece changes it, the files
 * are read again.
 */
import { show } from "../messages/show.ts";
import { Restart } from "./file.ts";
import { LabelColumn, toWhole } from "./label_column.ts";
import { readNumbers } from "./numbers.ts";
import type { Series } from "./polars.ts";
import type { Request } from "../cli/request.ts";

type Type = "whole" | "text" | "number";

export class Typing {
  readonly #request: Request;
  readonly #columns = new Map<string, LabelColumn>();
  readonly #marks = new Map<string, string>();
  /** The column of references and that of predictions, where each is a single one. */
  readonly #truth?: string;
  readonly #guess?: string;
  #types?: Map<string, Type>;

  constructor(request: Request) {
    const { references, predictions, by, nulls, task } = request,
      single = references.length === 1 && task !== "multilabel";
    this.#request = request;
    this.#truth = single ? references[0] : undefined;
    this.#guess = single && predictions.length === 1 ? predictions[0] : undefined;
    for (const name of [...by, this.#truth, this.#guess]) if (name) this.#columns.set(name, new LabelColumn(nulls));
  }

  /** Types one piece's columns. */
  convert(columns: Series[], separator: string, rowName: (row: number) => string): Series[] {
    for (const column of columns) {
      const labels = this.#columns.get(column.name),
        scores = column.name === this.#guess && this.#request.task === "binary";
      labels?.observe(column, rowName, () => scores && !!labels.found.fraction);
    }
    const before = this.#types, types = this.#types = this.#decide();
    if (before && [...types].some(([name, type]) => before.get(name) !== type)) throw new Restart();
    const rules = { ...this.#request, separator, marks: this.#marks, rowName };
    return columns.map((column) => {
      const type = types.get(column.name) ?? "number";
      return type === "number"
        ? readNumbers(column, rules)
        : this.#columns.get(column.name)!.convert(column, type === "text");
    });
  }

  #decide(): Map<string, Type> {
    const { task, textLabels, values } = this.#request, types = new Map<string, Type>();
    for (const [name, { found }] of this.#columns) {
      types.set(name, found.text || found.fraction || found.missing ? "text" : "whole");
    }
    if (!this.#truth) return types;
    const truth = this.#columns.get(this.#truth)!.found, guess = this.#columns.get(this.#guess!)?.found ?? {};
    const named = textLabels || !!(truth.text || truth.fraction || truth.missing && !truth.whole);

    // Numbers that cannot be these references' labels are scores: the metric takes them, or says how to.
    const scores = task === "binary" && (guess.fraction || values["raw-scores"]) ||
      !textLabels && !guess.text &&
        (guess.fraction ? !truth.fraction : guess.whole && named && !truth.whole && !truth.fraction);
    // A few words among whole predictions, such as "abstain", are labels; nothing but words is a mismatch.
    const text = named || !scores && !!(guess.text && guess.whole);
    const missing = text ? undefined : truth.missing ?? (scores || guess.text ? undefined : guess.missing);
    if (missing) {
      throw new TypeError(
        `${missing} stands among numbers. Pass --null-values (and --drop-nulls) if it means "missing", or --text-labels if it is a class.`,
      );
    }
    types.set(this.#truth, text ? "text" : "whole");
    if (this.#guess) types.set(this.#guess, scores ? "number" : text || guess.text ? "text" : "whole");
    return types;
  }

  /** Once every row is read: refuses one class in two spellings, and says if a few words made numbers into names. */
  finish(): string[] {
    if (this.#request.textLabels || this.#types?.get(this.#truth!) !== "text") return [];
    const truth = this.#columns.get(this.#truth!)!, guess = this.#columns.get(this.#guess!);
    const [trueLabels, guesses] = [
      truth.labels,
      this.#types.get(this.#guess!) === "text" ? guess!.labels : new Set<string>(),
    ];
    const loose = (label: string): string =>
      String(toWhole(label) ?? (Number.isNaN(+label) ? label.toLowerCase() : +label));
    const unmet = new Map([...trueLabels].filter((label) => !guesses.has(label)).map((label) => [loose(label), label]));
    for (const label of guesses) {
      const twin = trueLabels.has(label) ? undefined : unmet.get(loose(label));
      if (twin === undefined) continue;
      throw new TypeError(
        `The references have ${show(twin)} where the predictions have ${
          show(label)
        }. Spell the class one way, or pass ` +
          "--text-labels if these are two classes.",
      );
    }
    const cause = truth.found.text ?? truth.found.fraction ?? guess?.found.text;
    const word = this.#request.values["drop-nulls"] && (truth.found.missing ?? guess?.found.missing);
    return [
      ...truth.found.whole ? [`Labels are read as text, not numbers, because of ${cause}.`] : [],
      ...word ? [`${word} is scored as a class. If it means "missing", pass --null-values.`] : [],
    ];
  }
}
