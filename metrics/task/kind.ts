/** Whether a call has one label per row or several. */
import type { Settings } from "../options/settings.ts";
import { rowOf, shapeOf } from "../table/raw.ts";
import { isList } from "../table/values.ts";
import { type Call, rankOf, someInnermost, someRow } from "./call.ts";
import { takesEither } from "./reading.ts";
import { holdsTags } from "./tags.ts";

export function isMultilabel(call: Call): boolean {
  const { accepts, settings, references, predictions } = call;
  if (!takesEither(accepts)) return accepts === "multilabel";
  if (settings.task) return settings.task === "multilabel";
  if (settings.one_hot || settings.class_axis !== undefined) return false;
  const isMatrix = rankOf(call, references) === 2 && rankOf(call, predictions) <= 2;
  return isMatrix && (asksForMultilabel(settings) || !isOneColumn(call));
}

/** Whether some option makes sense only with several labels per row. */
export function asksForMultilabel({ task, from_probas, top_k, average }: Settings): boolean {
  return task === "multilabel" || from_probas === true || top_k !== undefined || average === "samples";
}

/** Whether the last axis of the references has a single entry throughout. */
export function endsInOneColumn(call: Call): boolean {
  const fitsSample = shapeOf(call.references, call.sample).at(-1) === 1;
  return fitsSample && (call.references.form !== "list" || !someInnermost(call, ({ length }) => length !== 1));
}

/** Lists of text that each hold one entry are a column of labels. With any other length they are tags. */
function isOneColumn(call: Call): boolean {
  const { references, predictions, clues } = call;
  if (!holdsTags(call, references)) return endsInOneColumn(call);
  const isNotSingle = (row: number): boolean => {
    const list = rowOf(predictions, row);
    return isList(list) && list.length !== 1;
  };
  const look = (): boolean => !endsInOneColumn(call) || holdsTags(call, predictions) && someRow(call, isNotSingle);
  return !clues.has("several tags", look);
}
