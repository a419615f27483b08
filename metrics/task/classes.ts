/** Which classes a call declares: by option, by the columns of a matrix, or by being binary. */
import type { ClassName } from "../count/counts.ts";
import { checkColumnCount, checkColumnOrder, columnNames } from "./columns.ts";
import { type Grid, isNull } from "../table/grid.ts";
import { classFinder, firstClasses, toClassName } from "../table/labels.ts";
import { show, showList } from "../messages/show.ts";
import type { Settings } from "../options/settings.ts";
import type { Table } from "../table/table.ts";
import { Vocabulary, type VocabularyRules } from "../scan/vocabulary.ts";

export interface Declaration {
  vocabulary: Vocabulary;
  /** The declared classes, if any, in the order of their slots. */
  classes?: ClassName[];
  /** The labels are positions in `classes`. */
  indexed: boolean;
}

const WHOLE = /^(0|-?[1-9]\d{0,14})$/;

const BINARY_FAULTS: VocabularyRules["outside"] = {
  references: [
    "`references` must be in [0,1] for a binary task.",
    'Pass `task: "multiclass"` for more classes, `pos_label` for another pair, or `ignore_index` to skip it.',
  ],
  predictions: [
    "For binary with label predictions, values must be 0/1.",
    'Pass `task: "multiclass"` for more classes, or `raw_scores: true` if these are scores.',
  ],
};

/** The first value of a vector that is neither null nor ignored. */
export function firstValue(grid: Grid, { ignore_index }: Settings): unknown {
  for (let row = 0; row < grid.rows; row++) {
    const value = grid.at(row, 0);
    if (!isNull(value) && (ignore_index === undefined || toClassName(value) !== ignore_index)) return value;
  }
}

/** The classes of a single-label task. */
export function declareClasses({ references, predictions }: Table, settings: Settings, binary: boolean): Declaration {
  const { num_classes, pos_label, ignore_index: ignore } = settings;
  const text = typeof firstValue(references, settings) === "string";
  let classes = settings.classes ?? (num_classes === undefined ? undefined : firstClasses(num_classes));

  if (predictions.matrix) {
    checkColumnCount(predictions, settings);
    const names = columnNames(predictions);
    const named = text ? names : names?.every((name) => WHOLE.test(name)) ? names.map(Number) : undefined;
    classes = settings.classes ?? (text ? named : classes ?? named ?? firstClasses(predictions.width));
    if (!classes) {
      throw new TypeError(
        "`references` holds text, but the columns of `predictions` have no names. List their classes in `classes`.",
      );
    }
    checkColumnOrder(predictions, classes, "the classes");
  }
  if (binary && classes && classes.length !== 2) {
    throw new RangeError(
      `A binary task has 2 classes, but ${classes.length} are declared. Pass \`task: "multiclass"\`.`,
    );
  }
  if (binary && !text && pos_label === undefined) classes ??= [0, 1];

  // Names that are themselves integers could not be told from positions.
  const indexed = !text && !!classes?.every((name) => typeof name === "string") &&
    !classes.some((name) => WHOLE.test(name as string));
  const known = classes ?? (binary && pos_label !== undefined ? [pos_label] : []);
  if (known.length > 0 && !indexed && (typeof known[0] === "string") !== text) {
    const option = !classes ? "pos_label" : settings.classes ? "classes" : "num_classes";
    throw new TypeError(
      `\`${option}\` gives ${showList(known)}, but \`references\` holds ${text ? "text" : "numbers"} such as ` +
        `${show(firstValue(references, settings))}. Use the same type for both${text ? ", naming the classes" : ""}.`,
    );
  }
  if (!text && typeof ignore === "string" && (WHOLE.test(ignore) || known.includes(ignore))) {
    throw new TypeError(
      `\`ignore_index\` is the text ${show(ignore)}, but \`references\` holds numbers. Give the number.`,
    );
  }
  const labels = indexed ? firstClasses(known.length) : known;
  const outside = binary && labels[0] === 0 && labels[1] === 1 ? BINARY_FAULTS : undefined;
  const admits = classes ? "nothing" : binary ? "pair" : "any";
  return {
    vocabulary: new Vocabulary({ labels, admits, text, ignore, outside, columns: predictions.matrix }),
    classes,
    indexed,
  };
}

/** The position of the positive class among the classes of a binary task. */
export function findPositive(classes: readonly ClassName[], indexed: boolean, { pos_label }: Settings): number {
  const position = classFinder(classes, indexed)(pos_label ?? 1);
  if (position >= 0) return position;
  const known = classes.length > 0 ? ` among ${showList(classes)}` : "";
  if (pos_label === undefined) throw new TypeError(`Name the positive class${known} with \`pos_label\`.`);
  throw new RangeError(`\`pos_label\` is ${show(pos_label)}, which is not${known}. Name one of those.`);
}
