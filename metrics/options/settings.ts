/** Every option's check, written once, so that a name means the same in each function. */
import type { ClassName } from "../count/counts.ts";
import type { Ties } from "../count/ranks.ts";
import { type Check, flag, numeric, oneOf, refuse } from "./checks.ts";
import { isList, isNull } from "../table/grid.ts";
import { checkClassCount } from "../messages/limits.ts";
import { show, showList } from "../messages/show.ts";
import { isSeries, seriesValues } from "../table/polars.ts";
import { toClassName } from "../table/labels.ts";

const finite = numeric("a finite number", Number.isFinite);
const count = numeric("a whole number of 1 or more", (value) => Number.isInteger(value) && value >= 1);
const label: Check<ClassName> = (value, name) =>
  toClassName(value) ?? refuse(name, "an integer, a boolean or a string", value, typeof value === "number");

function listOf<T>(check: Check<T>): Check<T[]> {
  return (value, name) => {
    const list = isSeries(value) ? seriesValues(value) : isList(value) ? value : refuse(name, "an array", value, false);
    checkClassCount(list.length, `The length of \`${name}\``);
    return Array.from(list, (entry, index) => check(entry, `${name}[${index}]`));
  };
}

/** A list that is not empty and holds nothing twice. */
function setOf<T>(check: Check<T>): Check<T[]> {
  return (value, name) => {
    const list = listOf(check)(value, name), seen = new Set<T>();
    if (list.length === 0) throw new RangeError(`\`${name}\` is empty. Give at least one entry, or leave it out.`);
    for (const entry of list) {
      if (seen.has(entry)) throw new RangeError(`\`${name}\` holds ${show(entry)} twice. List each entry once.`);
      seen.add(entry);
    }
    return list;
  };
}

const classList: Check<ClassName[]> = (value, name) => {
  const list = setOf(label)(value, name), texts = list.filter((entry) => typeof entry === "string").length;
  if (texts === 0 || texts === list.length) return list;
  throw new TypeError(`\`${name}\` mixes text and numbers: ${showList(list)}. Use one or the other.`);
};

const classMask: Check<ClassName[]> = (value, name) => {
  const list = listOf(label)(value, name), distinct = [...new Set(list)];
  const flags = list.every((entry) => entry === 0 || entry === 1) && distinct.length < list.length &&
    (list.length > 2 || typeof (value as unknown[])[0] === "boolean");
  if (flags) throw new TypeError(`\`${name}\` lists the classes to keep, such as [0, 2], not a flag for each class.`);
  return distinct;
};

const CHECKS = {
  adjusted: flag,
  average: oneOf("binary", "micro", "macro", "weighted", "samples", null),
  beta: numeric("a number of 0 or more", (value) => value >= 0),
  class_mask: classMask,
  classes: classList,
  correction: numeric("a number in [0,1]", (value) => value >= 0 && value <= 1),
  definition: oneOf("mean_recall", "one_vs_rest"),
  drop_nulls: flag,
  from_probas: flag,
  ignore_index: label,
  k: count,
  k_list: setOf(count),
  labels: classList,
  level: numeric("between 0 and 1, such as 0.95", (value) => value > 0 && value < 1),
  min_score: finite,
  normalize: oneOf("true", "pred", "all"),
  num_classes: (value, name) => {
    checkClassCount(count(value, name), `\`${name}\``);
    return value as number;
  },
  pos_label: label,
  raw_scores: flag,
  return_per_class: flag,
  return_per_label: flag,
  return_support: flag,
  seed: numeric("a whole number", Number.isSafeInteger),
  task: oneOf("binary", "multiclass"),
  threshold: (value, name): number | "auto" | number[] => {
    if (isList(value)) return listOf(finite)(value, name);
    return value === "auto" ? value : numeric('a finite number or "auto"', Number.isFinite)(value, name);
  },
  ties: oneOf<Ties>("first", "last", "shared"),
  top_k: count,
  warn_for: (value, name) =>
    listOf(oneOf("precision", "recall", "f-score", "sensitivity", "specificity"))(
      value instanceof Set ? [...value] : value,
      name,
    ),
  weights_are: oneOf("counts", "importance"),
  zero_division: (value, name) =>
    value === "warn" ? 0 : numeric('a number in [0,1], NaN or "warn"', (fill) => !(fill < 0 || fill > 1))(value, name),
} satisfies Record<string, Check<unknown>>;

export type OptionName = keyof typeof CHECKS;

/** Checked options in their normal form. A flag that is off is absent. */
export type Settings = { [Name in OptionName]?: ReturnType<(typeof CHECKS)[Name]> };

export const ROW_KEYS = ["data", "references", "predictions", "sample_weight"] as const;
export const COMMON_OPTIONS: OptionName[] = ["ignore_index", "drop_nulls", "classes", "raw_scores"];
export const CLASS_OPTIONS: OptionName[] = [...COMMON_OPTIONS, "num_classes", "class_mask"];
export const RATE_OPTIONS: OptionName[] = [...CLASS_OPTIONS, "zero_division"];
export const DECISION_OPTIONS: OptionName[] = [
  "task",
  "pos_label",
  "threshold",
  "min_score",
  "from_probas",
  "top_k",
  "labels",
];

/** Checks the named options in `input`, and fills in the defaults. */
export function readSettings(
  input: Record<string, unknown>,
  names: readonly OptionName[],
  defaults: Settings,
  special: { [Name in OptionName]?: Check<Settings[Name]> } = {},
): Settings {
  const settings: Record<string, unknown> = { ...defaults };
  for (const name of names) {
    const value = input[name], perClass = name === "average" && value === null;
    if (isNull(value) && !perClass) continue;
    const checked = (special[name] ?? CHECKS[name])(value, name);
    if (checked !== false) settings[name] = checked;
  }
  return checkTogether(settings);
}

function checkTogether(settings: Settings): Settings {
  const { classes, num_classes, threshold, raw_scores } = settings;
  if (classes && num_classes !== undefined && classes.length !== num_classes) {
    throw new RangeError(`\`num_classes\` is ${num_classes} but \`classes\` has ${classes.length}. Give only one.`);
  }
  for (const [a, b] of [["k", "k_list"], ["labels", "class_mask"]] as const) {
    if (settings[a] && settings[b]) throw new TypeError(`\`${a}\` and \`${b}\` were both given. Give only one.`);
  }
  // "auto" may return the double just above 1, which must be accepted back.
  const outside = [threshold].flat().find((cut) => typeof cut === "number" && (cut < 0 || cut > 1 + Number.EPSILON));
  if (outside !== undefined && !raw_scores) {
    throw new RangeError(`\`threshold\` must be in [0,1]; got ${outside}. For other scales pass \`raw_scores: true\`.`);
  }
  return settings;
}
