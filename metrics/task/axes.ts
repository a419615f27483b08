/** Brings the axis of classes to the end, so that everything after can take it to be there. */
import type { Settings } from "../options/settings.ts";
import type { RawTable } from "../table/open.ts";
import { nest, type Raw, rawList, rawTensor, shapeOf } from "../table/raw.ts";
import { moveTensorAxis } from "../table/tensor.ts";
import { isList } from "../table/values.ts";

/** Applies `class_axis` to the predictions, and to references that have that axis too. */
export function moveClassAxis(table: RawTable, { class_axis, one_hot }: Settings): RawTable {
  if (class_axis === undefined) return table;
  const { references, predictions } = table;
  const referencesHaveIt = one_hot || highestRank(references) === highestRank(predictions);
  const predictionsHaveIt = !one_hot || highestRank(predictions) === highestRank(references);
  return {
    ...table,
    references: referencesHaveIt ? moveAxis(references, class_axis) : references,
    predictions: predictionsHaveIt ? moveAxis(predictions, class_axis) : predictions,
  };
}

/** Drops the axes of size 1 after the first, as in a mask of N×1×H×W, where both sides are tensors. */
export function dropUnitAxes<T extends RawTable>(table: T): T {
  const { references, predictions, weights, cluster } = table;
  if (references.form !== "tensor" || predictions.form !== "tensor") return table;
  return {
    ...table,
    references: squeeze(references),
    predictions: squeeze(predictions),
    weights: weights && squeeze(weights),
    cluster: cluster && squeeze(cluster),
  };
}

function squeeze(raw: Raw): Raw {
  if (raw.form !== "tensor") return raw;
  const { values, dims, classStride } = raw.tensor;
  const kept = dims.filter((size, axis) => axis === 0 || size !== 1);
  return rawTensor(raw, { values, dims: kept, classStride: dims.at(-1) === 1 ? 1 : classStride });
}

/** The number of dimensions, before it is known which rows count. */
function highestRank(raw: Raw): number {
  let rank = shapeOf(raw, 0).length;
  for (let row = 1; raw.form === "list" && row < raw.rows; row++) rank = Math.max(rank, shapeOf(raw, row).length);
  return rank;
}

function moveAxis(raw: Raw, given: number): Raw {
  const rank = highestRank(raw);
  const axis = given < 0 ? rank + given : given;
  // A vector may be all nulls, so the reading refuses it only once some row counts.
  if (axis === rank - 1 || rank === 1) return raw;
  if (axis < 0 || axis >= rank) {
    throw new RangeError(
      `\`class_axis\` must be in 0..${rank - 1}, as \`${raw.argument}\` has ${rank} dimensions; got ${given}.`,
    );
  }
  if (raw.form === "tensor") return rawTensor(raw, moveTensorAxis(raw.tensor, axis));

  const transpose = (channels: unknown[]): unknown[] => {
    const [first] = channels;
    if (!isList(first)) return channels;
    const fits = (channel: unknown): channel is ArrayLike<unknown> =>
      isList(channel) && channel.length === first.length;
    if (!channels.every(fits)) {
      throw new TypeError(
        `The classes along \`class_axis\` of \`${raw.argument}\` differ in shape. Give each the same.`,
      );
    }
    return Array.from(first, (_, index) => transpose(channels.map((channel) => channel[index])));
  };
  const move = (list: ArrayLike<unknown>, depth: number): unknown[] =>
    depth === 0 ? transpose(Array.from(list)) : Array.from(list, (node) => isList(node) ? move(node, depth - 1) : node);
  return rawList(raw, move(nest(raw), axis));
}
