/**
 * The rule and the way out for a label that cannot be a class. The first advice must give the right number, so it goes
 * by all the labels, which only an error can afford to look at.
 */
import type { ClassName } from "../count/counts.ts";
import { show, showArray, showList } from "../messages/show.ts";
import type { Settings } from "../options/settings.ts";
import { someBlock } from "../table/blocks.ts";
import { cellAt, type Grid } from "../table/grid.ts";
import { arePositions, compareValues, firstClasses, spellsInteger, toClassName } from "../table/labels.ts";
import type { SingleLabelReading } from "./reading.ts";

export type Explanation = [rule: string, wayOut: string];

/** More distinct labels than this change no advice. */
const MOST_SURVEYED = 20;

export const SOFT_REFERENCES = "If the two sides are swapped, swap them back; round soft labels first.";

const MULTICLASS = '`task: "multiclass"`';

/** The usual marks of padding and of unlabelled pixels. */
export function looksLikePadding(label: ClassName): boolean {
  return typeof label === "number" && (label <= -100 || label === 255 || label === 65535);
}

/** The option that skips a label as well as those already skipped. */
export function ignoreAdvice(label: ClassName, { ignore_index }: Settings): string {
  return `\`ignore_index: ${ignore_index ? showArray([...ignore_index, label]) : show(label)}\``;
}

/** The distinct labels of one side, sorted. */
function survey({ table }: SingleLabelReading, settings: Settings, grid: Grid): ClassName[] {
  const labels = new Set<ClassName>();
  someBlock(table, settings, ({ start, weights }) => {
    weights.forEach((weight, index) => {
      const label = weight > 0 ? toClassName(cellAt(grid, start, index)) : undefined;
      if (label !== undefined && !settings.ignore_index?.includes(label)) labels.add(label);
    });
    return labels.size > MOST_SURVEYED;
  });
  return [...labels].sort(compareValues);
}

/** For a value of the right type that is no class. `argument` is the side that it is on. */
export function explainLabel(
  reading: SingleLabelReading,
  settings: Settings,
  argument: string,
  value: unknown,
): Explanation {
  const label = toClassName(value);
  if (label === undefined) {
    return [`\`${argument}\` must hold whole numbers as labels.`, fractionAdvice(reading, argument)];
  }
  const isBinary = reading.kind === "binary scores" || "binary" in reading && reading.binary;
  const rule = ruleOf(reading, argument, isBinary);
  const { references, predictions } = reading.table;
  const truths = survey(reading, settings, references);
  const guesses = reading.kind === "labels" ? survey(reading, settings, predictions) : [];
  const all = [...new Set([...truths, ...guesses])].sort(compareValues);

  const isNegative = typeof label === "number" && label < 0;
  if (isBinary && isNegative && String(truths) === "0,1" && reading.kind === "labels") {
    return [rule, "If the sign gives the class, pass `raw_scores: true` and `threshold: 0`."];
  }
  const isPair = all.length === 2 && !(isNegative && all.includes(0)) && !(isNegative && looksLikePadding(label));
  const isOnBothSides = truths.includes(label) && guesses.includes(label);
  const isPadding = !isPair && (looksLikePadding(label) || isNegative && !isOnBothSides);
  const needsMulticlass = isBinary && all.length > (isPadding ? 3 : 2) && reading.kind === "labels";
  const andTask = needsMulticlass ? ` and ${MULTICLASS}` : "";
  const skip = ignoreAdvice(label, settings);
  if (isPadding) {
    return [rule, `If it is padding, pass ${skip}${andTask}; if it is a class, list them all in \`classes\`.`];
  }
  const orSkip = `to skip such rows, pass ${skip}`;
  if (predictions.matrix) return [rule, `${columnAdvice(reading, settings, truths)}; ${orSkip}.`];
  const isDeclared = settings.classes !== undefined || settings.num_classes !== undefined;
  if (isDeclared) return [rule, `Declare it in \`${settings.classes ? "classes" : "num_classes"}\`; ${orSkip}.`];
  if (all.some((each) => typeof each === "number" && each < 0) && all.length <= MOST_SURVEYED) {
    const positive = isBinary && isPair ? "; `pos_label` names the positive one" : "";
    return [rule, `If it is a class, pass \`classes: ${showArray(all)}\`${andTask}${positive}; ${orSkip}.`];
  }
  if (!isBinary) return [rule, `If it is a class, list them all in \`classes\`; ${orSkip}.`];
  if (isPair) return [rule, `Name the positive class, as in \`pos_label: ${show(all[1])}\`, not another.`];
  if (reading.kind === "binary scores") {
    return [rule, `One score per row fits two classes: give a score column for each, with ${MULTICLASS}; ${orSkip}.`];
  }
  return [rule, `For more classes pass ${MULTICLASS}; if the predictions are scores, \`raw_scores: true\`; ${orSkip}.`];
}

function ruleOf({ classes }: SingleLabelReading, argument: string, isBinary: boolean): string {
  const { known, admits, positions } = classes;
  const name = `\`${argument}\``;
  if (admits === "any") return `${name} has a negative label.`;
  if (admits === "pair") return `A binary task has two classes, but ${name} has a third.`;
  const isByPosition = arePositions(known) ||
    (argument === "references" ? positions.references : positions.predictions);
  if (!isByPosition) return `${name} must be one of ${showList(known)}.`;
  if (!isBinary) return `${name} must be in [0,${known.length - 1}].`;
  if (argument === "references") return "`references` must be in [0,1] for a binary task.";
  return "For binary with label predictions, values must be 0/1.";
}

function fractionAdvice({ classes, table }: SingleLabelReading, argument: string): string {
  if (argument === "references") return SOFT_REFERENCES;
  const positive = classes.text && !classes.positions.references ? " and `pos_label`" : "";
  const oneHot = table.outerRow ? " If `references` is one-hot, pass `one_hot: true`." : "";
  return `For a score per row pass \`task: "binary"\`${positive}; for more classes, give a column to each.${oneHot}`;
}

function columnAdvice({ classes, table }: SingleLabelReading, settings: Settings, truths: ClassName[]): string {
  const { width, names } = table.predictions;
  const addColumn = "`predictions` needs a score column for each class";
  if (settings.classes) return addColumn;
  if (names && classes.text) return `${addColumn}, named for it or listed in \`classes\``;
  const fromOne = firstClasses(width).map((position) => position + 1);
  const fitsFromOne = truths.every((label) => typeof label === "number" && label >= 1 && label <= width);
  const meant = truths.length === width ? truths : fitsFromOne ? fromOne : undefined;
  return meant ? `Say which class each column is for, as in \`classes: ${showArray(meant)}\`` : addColumn;
}

/** For text where the classes are numbers, or the reverse. */
export function explainType({ classes }: SingleLabelReading, argument: string, value: unknown): Explanation {
  const isText = typeof value === "string";
  const kinds = isText ? "text where the classes are numbers" : "numbers where the classes are text";
  const rule = `\`${argument}\` holds ${kinds}.`;
  const isConvertible = isText ? spellsInteger(value) : classes.known.some((name) => spellsInteger(String(name)));
  if (argument === "references" || isConvertible) return [rule, "Give both sides the same type."];
  if (typeof value === "number" && !Number.isInteger(value)) {
    return [rule, 'For a score per row pass `task: "binary"` and `pos_label`.'];
  }
  const forScores = isText ? "" : ' For scores, pass `task: "binary"` and `pos_label`.';
  return [
    rule,
    `If the numbers are positions, list the names in order as \`classes\`; or give both sides the same type.${forScores}`,
  ];
}
