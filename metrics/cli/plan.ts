/** Which metrics a request runs, and with what options. */
import { balancedAccuracy } from "../balanced_accuracy.ts";
import { balancedAccuracyMultilabel } from "../balanced_accuracy_multilabel.ts";
import { balancedTopkAccuracy } from "../balanced_topk_accuracy.ts";
import { findWithInterval, intervalMetric, whyNoInterval } from "../confidence_interval.ts";
import { REPORT } from "../display/classification_report.ts";
import { toWhole } from "../files/label_column.ts";
import type { Piece } from "../files/pieces.ts";
import { findMetric, type Metric } from "../metric.ts";
import { readSettings, type Settings, wantedRanks } from "../options/settings.ts";
import { type TableInput, withTable } from "../table/open.ts";
import { isFrame, isLazyFrame, isText, typeOf } from "../table/polars.ts";
import type { Clue } from "../task/clues.ts";
import { showsMultilabel } from "../task/read_task.ts";
import { readOptions } from "./flags.ts";
import type { Request, Task } from "./request.ts";

export interface Job {
  metric: Metric;
  settings: Settings;
  /** The clues that any group's rows have shown so far, which settle the reading for every group. */
  shown: Set<Clue>;
}

export interface Plan {
  task: Task;
  main: Job;
  report?: Job;
  /** One for each score that the report prints; none if they cannot be had. */
  intervals: Job[];
}

const METRIC_OF_TASK: Record<Task, unknown> = {
  binary: balancedAccuracy,
  multiclass: balancedAccuracy,
  multilabel: balancedAccuracyMultilabel,
  topk: balancedTopkAccuracy,
};

/** The first piece shows whether labels are text, and whether rows have several. */
export function makePlan(request: Request, piece: Piece): Plan {
  const { values, references } = request;
  const frame: unknown = piece.data;
  const head = isLazyFrame(frame) ? frame.head(0).collectSync() : frame;
  const truth = isFrame(head) ? head.getColumns().find(({ name }) => name === references[0]) : undefined;
  const holdsText = truth !== undefined && isText(truth);
  const isName = (text: string): boolean => holdsText || references.length > 1 && references.includes(text);
  const options = readOptions(values, (text) => isName(text) ? text : toWhole(text) ?? text);
  const holdsLists = truth !== undefined && /List/.test(typeOf(truth));
  const task = request.task ?? (holdsLists && hasSeveralLabels(request, piece, options) ? "multilabel" : "multiclass");

  const withInterval = findWithInterval("score", METRIC_OF_TASK[task]);
  const stray = Object.keys(options).find((name) => !withInterval.options.some((option) => option === name));
  if (stray) throw new TypeError(`\`${stray}\` does not apply to a ${task} task. Leave it out, or set --task.`);

  const job = (metric: Metric, extra: object = {}): Job => {
    const input = { ...options, task: task === "topk" ? "multiclass" : task, ...extra };
    return { metric, settings: readSettings(input, metric), shown: new Set() };
  };
  const main = job(findMetric("score", METRIC_OF_TASK[task]));
  if (values.json) return { task, main, intervals: [] };
  const intervals = wantedRanks(main.settings).map((k) => job(intervalMetric(withInterval), { k, k_list: null }));
  const report = job(REPORT, task === "multiclass" ? { threshold: null } : {});
  return { task, main, report, intervals: intervals.filter(({ settings }) => !whyNoInterval(withInterval, settings)) };
}

function hasSeveralLabels(request: Request, piece: Piece, options: Record<string, unknown>): boolean {
  return withTable(inputOf(piece, request), (table) => showsMultilabel(table, readSettings(options, REPORT))) ?? true;
}

/** A piece as the rows of a call. */
export function inputOf({ data, rowName }: Piece, { references, predictions, weight, by }: Request): TableInput {
  const oneOrMany = (names: string[]): unknown => names.length === 1 ? names[0] : names;
  return {
    data,
    references: oneOrMany(references),
    predictions: oneOrMany(predictions),
    sample_weight: weight,
    by,
    rowName,
  };
}
