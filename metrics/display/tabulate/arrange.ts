/** Chooses the rows and columns that show a result. */
import type { ConfusionMatrixResult } from "../../confusion_matrix.ts";
import { capitalise, plural } from "../../messages/show.ts";
import { readConfusions } from "../confusions.ts";
import { type Fields, isFields, metricOf, readGroups } from "../groups.ts";
import { sortBy, thin } from "../lists.ts";
import { type NamedResult, notesOf, notesOfAll } from "../notes.ts";
import { reportLayout } from "../report_table.ts";
import { formatCount, formatName, formatRate } from "../text.ts";
import { cellWriter, hasShots, headingOf } from "./cells.ts";
import { type Frame, heightOf } from "./frame.ts";
import type { Layout } from "./layout.ts";
import { isConfusion, isRecords, isReport, readFrame } from "./shapes.ts";

/** When a confusion matrix's names take more characters than this, its columns are numbered instead. */
const LONGEST_HEADER = 80;

export function layOut(result: unknown, maxRows: number, digits: number): Layout {
  if (isReport(result)) return reportLayout(result, maxRows, digits);
  if (isConfusion(result)) return confusionLayout(result, maxRows, digits);
  const frame = readFrame(isFields(result) ? withKsAcross(result) : result);
  const metric = isRecords(result) ? metricOf(result) : undefined;
  const named = frame.map((column) => metric && column.key === "score" ? { ...column, key: metric } : column);
  const isOneRow = heightOf(named) === 1 && named.every(({ role }) => role === "value");
  // Papers print the bands of `shotAccuracy` side by side.
  const layout = isOneRow && !hasShots(named) ? listLayout(named, digits) : rowsLayout(named, maxRows, digits);
  return { ...layout, notes: [...layout.notes, ...notesIn(result)] };
}

/** Per-class recalls read best with a column for each k, though their records have a row for each. */
function withKsAcross(result: Fields): Fields {
  const { balanced_topk_accuracy: scores, per_class_recall: recalls, ...rest } = result;
  if (!isFields(scores) || !isFields(recalls)) return result;
  return Object.fromEntries([
    ...Object.entries(scores).map(([k, score]) => [`balanced top-${k} accuracy`, score]),
    ...Object.entries(recalls).map(([k, values]) => [`top-${k} recall`, values]),
    // The key marks these lists as per-class, even where the classes are 0..K-1 and it has no value.
    ["classes", undefined],
    ...Object.entries(rest),
  ]);
}

function notesIn(result: unknown): string[] {
  if (isRecords(result)) return notesOfAll(readGroups(result).groups);
  if (!isFields(result)) return [];
  const members = Object.entries(result)
    .flatMap(([name, member]): NamedResult[] => isFields(member) ? [{ name: formatName(name), result: member }] : []);
  return [...notesOf(result), ...notesOfAll(members)];
}

/** One row, turned on its side. */
function listLayout(frame: Frame, digits: number): Layout {
  const body = frame.map((column) => [headingOf(column, frame), cellWriter(column, digits)(0)]);
  return { header: ["metric", "value"], body, footer: [], nameColumns: 1, notes: [] };
}

function rowsLayout(frame: Frame, maxRows: number, digits: number): Layout {
  const columns = frame.filter(({ role }) => role !== "overall");
  const writers = columns.map((column) => cellWriter(column, digits));
  const overall = frame.filter(({ role }) => role === "overall")
    .map((column) => `${headingOf(column, frame)} ${cellWriter(column, digits)(0)}`);
  const { rows, notes } = chooseRows(columns, maxRows);
  return {
    headline: overall.length > 0 ? capitalise(overall.join(", ")) : undefined,
    header: columns.map((column) => headingOf(column, frame)),
    body: rows.map((row) => writers.map((write) => write(row))),
    footer: [],
    nameColumns: columns.filter(({ role }) => role === "name").length,
    notes,
  };
}

/** Past `maxRows`: the worst of a list of classes or groups, an even sample of a curve, or else the first rows. */
function chooseRows(frame: Frame, maxRows: number): { rows: number[]; notes: string[] } {
  const all = Array.from({ length: heightOf(frame) }, (_, row) => row);
  if (all.length <= maxRows) return { rows: all, notes: [] };
  const count = `${formatCount(maxRows)} of ${plural(all.length, "row")}`;
  const names = frame.filter(({ role }) => role === "name");
  if (names.length === 0) return { rows: thin(all, maxRows), notes: [`Showing an even sample of ${count}.`] };

  const scores = frame.filter(({ role, key }) => role === "value" && key !== "support" && key !== "rows");
  const ranking = scores.find(({ key }) => key === "recall") ?? scores[0];
  const hasRowPerName = names.length === 1 && new Set(names[0]?.values).size === all.length;
  if (!hasRowPerName || !ranking) return { rows: all.slice(0, maxRows), notes: [`Showing the first ${count}.`] };
  const rows = sortBy(all, (row) => Number(ranking.values[row] ?? NaN)).slice(0, maxRows);
  return { rows, notes: [`Showing the ${count} with the lowest ${headingOf(ranking, frame)}.`] };
}

function confusionLayout(result: ConfusionMatrixResult, maxRows: number, digits: number): Layout {
  const { isMultilabel, rows, columns, notes } = readConfusions(result, maxRows);
  const names = columns.map(formatName);
  const isLong = (name: string): boolean => name.length > 4;
  const isNumbered = names.join("").length > LONGEST_HEADER && names.slice(0, rows.length).some(isLong);
  const numberOf = (index: number): string => `[${index + 1}]`;
  const write = (value: number): string => result.normalize ? formatRate(value, digits) : formatCount(value);
  const total = { true: "their true class", pred: "their predicted class", all: "all rows" };
  return {
    header: [
      isMultilabel ? "label" : "true / predicted",
      ...names.map((name, index) => isNumbered && index < rows.length ? numberOf(index) : name),
    ],
    body: rows.map(({ name, values }, index) => [
      isNumbered ? `${numberOf(index)} ${formatName(name)}` : formatName(name),
      ...values.map(write),
    ]),
    footer: [],
    nameColumns: 1,
    notes: [...result.normalize ? [`Cells are shares of ${total[result.normalize]}.`] : [], ...notes],
  };
}
