/** What the command prints and draws. */
import { groupName, groupRecord } from "../batch/groups.ts";
import type { ConfidenceIntervalResult } from "../confidence_interval.ts";
import type { Chart } from "../display/chart.ts";
import { plotGroups } from "../display/plot_groups.ts";
import { plotPerClass } from "../display/plot_per_class.ts";
import { MOST_ROWS, reportText } from "../display/report_table.ts";
import type { PerClassResult } from "../display/series.ts";
import { formatCount, formatLevel, formatName, formatRange, formatRate, textTable } from "../display/text.ts";
import { inContext } from "../messages/refusals.ts";
import { plural } from "../messages/show.ts";
import { wantedRanks } from "../options/settings.ts";
import type { ReportData } from "../report.ts";
import type { Notes } from "../score/results.ts";
import { type Counted, MOST_RESAMPLED_ROWS } from "./count_files.ts";
import { withFlagNames } from "./flags.ts";
import type { Plan } from "./plan.ts";
import { addParts, type Parts, score } from "./totals.ts";

function groupRecords({ groups, plan }: Counted, by: string[]): Record<string, unknown>[] {
  return groups.map((group) =>
    groupRecord(group, by, inContext(groupName(group, by), () => score(group.parts, plan.main)))
  );
}

/** JSON has no NaN, so it becomes null; a class beyond 2^53 becomes text. */
export function jsonOutput(counted: Counted, by: string[]): string {
  const result = by.length > 0 ? groupRecords(counted, by) : score(counted.groups[0]!.parts, counted.plan.main);
  return JSON.stringify(result, (_, value) => typeof value === "bigint" ? String(value) : value);
}

export function chartOutput(counted: Counted, by: string[]): Chart {
  if (by.length > 0) return plotGroups(groupRecords(counted, by));
  const details = { return_per_class: true, return_per_label: true, return_support: true };
  const { parts } = counted.groups[0]!, { main, report, task } = counted.plan;
  const fromReport = report && (task === "binary" || task === "multiclass") && !main.settings.class_mask;
  const rows = fromReport ? score<ReportData>(parts, report) : undefined;
  // The report has the intervals at the asked level, but also any class that was only predicted.
  return plotPerClass(rows?.rows.every((row) => row.support > 0) ? rows : score<PerClassResult>(parts, main, details));
}

/** The name, value and interval of each score. */
function scoresOf(parts: Parts, { main, intervals }: Plan): { name: string; value: string; range?: string }[] {
  const { adjusted, definition, average } = main.settings,
    result = score(parts, main),
    byK = result.balanced_topk_accuracy;
  const kinds = [adjusted && "adjusted", definition === "one_vs_rest" && "one-vs-rest", average !== "macro" && average];
  const suffix = kinds.some(Boolean) ? ` (${kinds.filter(Boolean).join(", ")})` : "";
  return wantedRanks(main.settings).map((k, index) => {
    const interval = intervals[index] && score<ConfidenceIntervalResult>(parts, intervals[index]);
    return {
      name: byK === undefined ? `Balanced accuracy${suffix}` : `Balanced top-${k} accuracy`,
      value: formatRate(result.balanced_accuracy ?? (typeof byK === "number" ? byK : byK![k]!)),
      range: interval && formatRange(interval.lower, interval.upper),
    };
  });
}

export function reportOutput(counted: Counted, by: string[]): string {
  const { plan, groups, rows } = counted, parts = groups.map((group) => group.parts).reduce(addParts);
  const report = score<ReportData>(parts, plan.report!), interval = `${formatLevel(report.level)} interval`;
  const headline = scoresOf(parts, plan).map(({ name, value, range }) =>
    `${name}: ${value}${range ? ` (${interval} ${range})` : ""}`
  );
  headline.push(`Accuracy${report.multilabel ? " over cells" : ""}: ${formatRate(report.summary.accuracy)}`);
  if (plan.intervals.length === 0) {
    const { threshold, definition } = plan.main.settings;
    const why = threshold === "auto"
      ? "tune on one file, then pass that --threshold with a held-out one"
      : definition === "one_vs_rest"
      ? "there is none for this definition"
      : `multilabel resampling stops at ${formatCount(MOST_RESAMPLED_ROWS)} rows`;
    headline.push(`No interval: ${why}.`);
  }
  const warnings = [...new Set([...score(parts, plan.main).warnings ?? [], ...report.warnings ?? []])].map(
    withFlagNames,
  );
  const sections = [
    `Task: ${plan.task}, ${plural(rows, "row")}${
      plan.task === "topk" ? ". The table is for the best score of each row." : ""
    }`,
    reportText({ ...report, warnings }, MOST_ROWS, headline.join("\n")),
  ];
  return [...sections, ...by.length > 0 ? [groupTable(counted, by, interval)] : []].join("\n\n");
}

function groupTable(counted: Counted, by: string[], interval: string): string {
  const { groups, plan } = counted, names = groups.map(({ key }) => key.map(formatName).join(", "));
  const warnings = groupRecords(counted, by).flatMap((record, index) =>
    (record as Notes).warnings?.map((text) => `Warning for ${names[index]}: ${withFlagNames(text)}`) ?? []
  );
  const scores = groups.map(({ parts }) => scoresOf(parts, plan));
  const header = scores[0]!.flatMap(({ name, range }) => [name.toLowerCase(), ...range ? [interval] : []]);
  const lines = scores.map((
    each,
    index,
  ) => [names[index]!, ...each.flatMap(({ value, range }) => range ? [value, range] : [value])]);
  const more = warnings.length > 10 ? [`${warnings.length - 10} more warnings are in --json.`] : [];
  return [textTable([[by.map(formatName).join(", "), ...header], ...lines]), ...warnings.slice(0, 10), ...more].join(
    "\n",
  );
}
