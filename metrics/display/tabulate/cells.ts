/** What a frame's columns are called in a table, and how their values are written. */
import { fscoreName } from "../rate_names.ts";
import { formatCount, formatLevel, formatName, formatRate, formatThreshold } from "../text.ts";
import type { Column, Frame } from "./frame.ts";

/** Other keys may be the user's own, and stay as they are. */
const HEADINGS = new Map([
  ["balanced_accuracy", "balanced accuracy"],
  ["label_balanced_accuracy", "balanced accuracy"],
  ["balanced_topk_accuracy", "balanced top-k accuracy"],
  ["optimal_threshold", "optimal threshold"],
  ["recall_lower", "recall lower"],
  ["recall_upper", "recall upper"],
  ["p_value", "p-value"],
  ["youden_j", "Youden's J"],
  ["f1", "F1"],
  ["mcc", "MCC"],
  ["tp", "TP"],
  ["fp", "FP"],
  ["fn", "FN"],
  ["tn", "TN"],
]);

const COUNT_KEYS = ["support", "count", "rows", "tp", "fp", "fn", "tn"];

const SHOT_KEYS = ["many", "medium", "few"];

/** Whether the frame holds results of `shotAccuracy`. */
export function hasShots(frame: Frame): boolean {
  return ["balanced_accuracy", ...SHOT_KEYS].every((key) => frame.some((column) => column.key === key));
}

export function headingOf({ key, role, values }: Column, frame: Frame): string {
  if (role === "name") return formatName(key);
  const valuesOf = (wanted: string): unknown[] => frame.find((column) => column.key === wanted)?.values ?? [];
  if (key === "fscore") {
    // An average of F1 scores is not the F1 of the averages, so it cannot be told from another F-score.
    return fscoreName(valuesOf("precision"), valuesOf("recall"), values);
  }
  if (SHOT_KEYS.includes(key) && hasShots(frame)) return `${key}-shot`;
  return HEADINGS.get(key) ?? formatName(key);
}

/** Writes the column's value in a row. A value that the row lacks is blank. */
export function cellWriter(column: Column, digits: number): (row: number) => string {
  const writeNumber = numberWriter(column, digits);
  return (row) => {
    const value = column.values[row];
    if (value === null || value === undefined) return "";
    if (column.key === "figures" && value === "held_out") return "held out";
    return typeof value === "number" && column.role !== "name" ? writeNumber(value) : formatName(value);
  };
}

function numberWriter({ key, values }: Column, digits: number): (value: number) => string {
  if (key === "level") return formatLevel;
  if (key === "threshold" || key === "optimal_threshold") return formatThreshold;
  if (key === "p_value") {
    const smallest = 10 ** -Math.max(3, digits);
    return (value) =>
      value < smallest ? `< ${smallest.toFixed(Math.max(3, digits))}` : formatRate(value, Math.max(3, digits));
  }
  const numbers = values.filter((value) => typeof value === "number");
  const looksCounted = numbers.every(Number.isInteger) && numbers.some((value) => value > 1);
  return COUNT_KEYS.includes(key) || looksCounted ? formatCount : (value) => formatRate(value, digits);
}
