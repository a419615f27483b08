/** Turns labels into the slots that the counting loops use, and refuses a label that cannot be a class. */
import { allBelow, NO_CLASS } from "../count/classes.ts";
import type { ClassName } from "../count/counts.ts";
import type { Block } from "./blocks.ts";
import { refuseUnreadable } from "../table/bad_values.ts";
import { cellAt, describeCell, type Grid } from "../table/grid.ts";
import { arePositions, toClassName } from "../table/labels.ts";
import { checkClassCount } from "../messages/limits.ts";
import { show, showList } from "../messages/show.ts";

/** Undeclared integers below this are their own slots, so a block of them needs only a range check. */
const MOST_DIRECT = 65_536;

export interface VocabularyRules {
  /** The labels known beforehand. */
  labels: ClassName[];
  /** What else is admitted: nothing, labels until there are two, or any. */
  admits: "nothing" | "pair" | "any";
  /** The labels are text. */
  text: boolean;
  ignore?: ClassName;
  /** The columns of a score matrix declared the classes. */
  columns?: boolean;
  /** The rule and the way out for a label outside the declared ones, where the general wording does not fit. */
  outside?: Partial<Record<string, [rule: string, wayOut: string]>>;
}

export class Vocabulary {
  /** The label in each slot. With `admits: "any"`, some may never have occurred. */
  readonly labels: ClassName[];
  readonly #rules: VocabularyRules;
  readonly #slots = new Map<unknown, number>();
  /** Each integer below this is its own slot. */
  #direct = 0;

  constructor(rules: VocabularyRules) {
    this.#rules = rules;
    this.labels = [...rules.labels];
    if (arePositions(this.labels)) this.#direct = this.labels.length;
    else this.labels.forEach((label, slot) => this.#slots.set(label, slot));
  }

  /** The slots of a block: its own values where they serve, else `out`. A skipped row gets some valid slot. */
  encode(grid: Grid, { start, end, weights }: Block, out: Int32Array): Int32Array {
    const integers = this.#rules.text ? undefined : grid.integers(start, end);
    const known = grid.checked?.start === start && grid.checked.limit <= this.#direct;
    if (integers && (known || allBelow(integers, this.#direct))) {
      grid.checked = { start, limit: this.#direct };
      return integers;
    }
    for (let i = 0; i < out.length; i++) {
      if (integers && integers[i]! >>> 0 < this.#direct) out[i] = integers[i]!;
      else if (weights[i] === 0) out[i] = 0;
      else out[i] = this.#slots.get(integers ? integers[i] : cellAt(grid, start, i)) ?? this.#admit(grid, start, i);
    }
    return out;
  }

  #admit(grid: Grid, start: number, index: number): number {
    const { admits, text, ignore } = this.#rules, label = toClassName(cellAt(grid, start, index));
    if (typeof label === "number" && label >= 0 && label < this.#direct) return label;
    if (this.#slots.has(label)) return this.#slots.get(label)!;
    if (label !== undefined && label === ignore) return NO_CLASS;

    const mistyped = ignore !== undefined && String(label) === String(ignore);
    const fits = label !== undefined && (typeof label === "string") === text && !mistyped;
    const room = admits === "pair" ? this.labels.length < 2 : admits === "any" && (text || (label as number) >= 0);
    if (!fits || !room) this.#refuse(grid, start, index);

    if (admits === "any" && typeof label === "number" && label < MOST_DIRECT && this.#slots.size === 0) {
      while (this.#direct <= label) this.labels.push(this.#direct++);
      return label;
    }
    checkClassCount(this.#slots.size + 1, "The number of distinct labels");
    this.#slots.set(label, this.labels.length);
    return this.labels.push(label!) - 1;
  }

  #refuse(grid: Grid, start: number, index: number): never {
    refuseUnreadable(grid, start, index);
    const { text, ignore, outside } = this.#rules, value = cellAt(grid, start, index);
    const name = `\`${grid.argument}\``, got = `Got ${describeCell(grid, start, index)}.`;
    if (toClassName(value) === undefined && typeof value !== "number") {
      throw new TypeError(`${name} must hold integers, booleans or strings. ${got} Convert it to a label first.`);
    }
    if ((typeof value === "string") !== text) {
      const kinds = text ? "numbers where the classes are text" : "text where the classes are numbers";
      const scores = text && grid.argument === "predictions"
        ? ' For scores, pass `task: "binary"` and `pos_label`.'
        : "";
      throw new TypeError(`${name} holds ${kinds}. ${got} Give both sides the same type.${scores}`);
    }
    if (ignore !== undefined && String(value) === String(ignore)) {
      throw new TypeError(`\`ignore_index\` is ${show(ignore)}, of another type than ${name}. ${got} Make them match.`);
    }
    const [rule, wayOut] = outside?.[grid.argument] ?? this.#explain(name, toClassName(value) === undefined);
    throw new RangeError(`${rule} ${got} ${wayOut}`);
  }

  #explain(name: string, fraction: boolean): [rule: string, wayOut: string] {
    if (fraction) {
      const scores = 'For scores, pass `task: "binary"` or one column per class.';
      return [`${name} must hold whole numbers as labels.`, name === "`references`" ? "Round it first." : scores];
    }
    if (this.#rules.admits === "any") {
      return [
        `${name} has a negative label.`,
        "If it is a class, list them all in `classes`; if padding, pass `ignore_index`.",
      ];
    }
    if (this.#rules.admits === "pair") {
      const wayOut = 'Check `pos_label`, or pass `task: "multiclass"`.';
      return [`A binary task has two classes, here ${showList(this.labels)}, but ${name} has a third.`, wayOut];
    }
    const allowed = this.#direct > 0 ? `in [0,${this.#direct - 1}]` : `one of ${showList(this.labels)}`;
    const declare = this.#rules.columns
      ? "`predictions` needs a score column for each class; add one"
      : "Declare it in `num_classes` or `classes`";
    return [`${name} must be ${allowed}.`, `${declare}, or skip it with \`ignore_index\`.`];
  }
}
