/** Which metrics a request runs, and with what options. */
import { balancedAccuracy } from "../balanced_accuracy.ts";
import { balancedAccuracyMultilabel } from "../balanced_accuracy_multilabel.ts";
import { balancedTopkAccuracy } from "../balanced_topk_accuracy.ts";
import { intervalMetric } from "../confidence_interval.ts";
import { REPORT } from "../display/classification_report.ts";
import { isFrame, isText, type LazyFrame } from "../table/polars.ts";
import { readSettings, type Settings } from "../options/settings.ts";
import { wantedRanks } from "../scan/ranks.ts";
import { findBalanced, unsupported } from "../interval/design.ts";
import { findMetric, type Metric } from "../metric.ts";
import { readOptions } from "./flags.ts";
import { toWhole } from "../files/label_column.ts";
import type { Piece } from "../files/pieces.ts";
import type { Request, Task } from "./request.ts";

export interface Job {
  metric: Metric;
  settings: Settings;
}

export interface Plan {
  task: Task;
  main: Job;
  report?: Job;
  /** One for each score that the report prints; none if they cannot be had. */
  intervals: Job[];
}

/** The first piece shows whether labels are text, and whether references are a List column. */
export function makePlan(request: Request, { data }: Piece): Plan {
  const { values, references } = request;
  const columns = (isFrame(data) ? data : (data as unknown as LazyFrame).head(0).collectSync()).getColumns();
  const truth = columns.find(({ name }) => name === references[0]) as Parameters<typeof isText>[0];
  const task = request.task ?? (/List|Array/.test(truth.dtype.variant) ? "multilabel" : "multiclass");
  const isName = (text: string): boolean => isText(truth) || references.length > 1 && references.includes(text);
  const options = readOptions(values, (text) => isName(text) ? text : toWhole(text) ?? text);

  const call = task === "multilabel"
    ? balancedAccuracyMultilabel
    : task === "topk"
    ? balancedTopkAccuracy
    : balancedAccuracy;
  const withInterval = findBalanced("score", call);
  const stray = Object.keys(options).find((name) => !withInterval.options.includes(name as never));
  if (stray) throw new TypeError(`\`${stray}\` does not apply to a ${task} task. Leave it out, or set --task.`);

  if (task !== "multilabel") options.task = task === "binary" ? task : "multiclass";
  const job = (metric: Metric, extra: object = {}): Job => (
    { metric, settings: readSettings({ ...options, ...extra }, metric.options, metric.defaults, metric.checks) }
  );
  const main = job(findMetric("score", call));
  if (values.json) return { task, main, intervals: [] };
  const intervals = wantedRanks(main.settings).map((k) => job(intervalMetric(withInterval), { k, k_list: null }));
  const report = job(REPORT, task === "multiclass" ? { threshold: null } : {});
  return { task, main, report, intervals: intervals.filter(({ settings }) => !unsupported(settings)) };
}
