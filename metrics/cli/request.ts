/** What a command line asks for. */
import { show } from "../messages/show.ts";
import { oneOf } from "../options/checks.ts";
import type { Wanted } from "../table/source.ts";
import { splitList, type Values } from "./flags.ts";

export type Task = "binary" | "multiclass" | "multilabel" | "topk";

export interface Request {
  values: Values;
  references: string[];
  predictions: string[];
  weight?: string;
  by: string[];
  wanted: Wanted;
  /** As given, or as the flags imply it. Otherwise the column of references decides. */
  task?: Task;
  separator?: string;
  decimal?: string;
  nulls: string[];
  textLabels: boolean;
}

export function readRequest(values: Values): Request {
  const [references, predictions, by, nulls] = ["references", "predictions", "by", "null-values"]
    .map((name) => splitList(values[name])) as [string[], string[], string[], string[]];
  if (references.length === 0 || predictions.length === 0) {
    throw new TypeError("Name the columns with --references COL and --predictions COL[,COL…]. See --help.");
  }
  const weight = values["sample-weight"], separator = values.separator?.replace(/^(tab|\\t)$/, "\t");
  if (separator !== undefined && !/^[\t !#-~]$/.test(separator)) {
    throw new RangeError(`--separator must be one character, or "tab"; got ${show(separator)}.`);
  }
  if (values.plot !== undefined && !/\.svg$/i.test(values.plot)) {
    throw new RangeError(`--plot writes SVG, so the name must end in .svg; got ${show(values.plot)}.`);
  }
  const implied = references.length > 1 ? "multilabel" : values.k ?? values["k-list"] ? "topk" : undefined;
  const given = values.task
    ? oneOf<Task>("binary", "multiclass", "multilabel", "topk")(values.task, "task")
    : undefined;
  const task = given === "multiclass" && implied === "topk" ? implied : given ?? implied;
  const decimal = values.decimal && { comma: ",", point: "." }[oneOf("comma", "point")(values.decimal, "decimal")];
  const columns = { references, predictions, sample_weight: weight ? [weight] : [], by };
  const wanted = Object.entries(columns).flatMap(([argument, names]): Wanted => names.map((name) => [argument, name]));
  const textLabels = "text-labels" in values;
  return { values, references, predictions, weight, by, wanted, task, separator, decimal, nulls, textLabels };
}
