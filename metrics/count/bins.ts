/**
 * Ranking scores depend only on where each negative row falls among the positive ones. So only the positives, which are
 * usually few, are sorted, and the negatives are counted into the gaps between them.
 */
import type { Scored } from "./counts.ts";
import { LOWEST_SCORE, nextUp, rangeOf } from "./doubles.ts";
import { countPositives, sliceScored } from "./scored.ts";
import { type Column, roughSorter, sortScores } from "./sort.ts";
import type { Sorted } from "./sweep.ts";

/** The negatives of this many rows are put in rough order at a time, so that neighbours search the same few edges. */
const CHUNK = 2 ** 19;

/** This many searches advance together. */
const BATCH = 256;

/** Sorted rows that rank as these do. One weighted row stands for the negatives of each gap and of each tie. */
export function rankAgainstPositives(rows: Scored): Sorted {
  const positives = takePositives(rows);
  sortScores(positives);
  const edges = distinctAfterLowest(positives.scores);
  // For each edge, the weight that equals it and the weight between it and the next.
  const bins = new Float64Array(2 * edges.length);
  binNegatives(rows, edges, bins);

  const scores = new Float64Array(bins.length);
  let size = 0;
  for (let bin = 0; bin < bins.length; bin++) {
    if (bins[bin] === 0) continue;
    const edge = edges[bin >> 1]!;
    scores[size] = bin % 2 === 0 ? edge : nextUp(edge);
    bins[size++] = bins[bin]!;
  }
  return { positives, negatives: { scores: scores.subarray(0, size), payload: bins.subarray(0, size) } };
}

function takePositives({ scores, positive, weights }: Scored): Column {
  const size = countPositives(positive);
  const take = (values: Float64Array): Float64Array => {
    const out = new Float64Array(size + 1);
    return out.subarray(0, takeSide(values, positive, 1, out));
  };
  return { scores: take(scores), payload: weights && take(weights) };
}

/** Copies the values of one class, and gives their number. Each of the others is written too, and then overwritten. */
function takeSide(values: Float64Array, positive: Uint8Array, side: number, out: Float64Array): number {
  let size = 0;
  for (let i = 0; i < values.length; i++) {
    out[size] = values[i]!;
    size += positive[i]! ^ side ^ 1;
  }
  return size;
}

/** The lowest of all scores, so that every row has an edge at or below it, then each distinct one. */
function distinctAfterLowest(sorted: Float64Array): Float64Array {
  const edges = new Float64Array(sorted.length + 1);
  edges[0] = LOWEST_SCORE;
  let size = 1;
  for (let i = 0; i < sorted.length; i++) if (sorted[i] !== edges[size - 1]) edges[size++] = sorted[i]!;
  return edges.subarray(0, size);
}

function binNegatives(rows: Scored, edges: Float64Array, bins: Float64Array): void {
  const room = Math.min(CHUNK, rows.scores.length);
  const chunk = { scores: new Float64Array(room), payload: rows.weights && new Float64Array(room) };
  const sortRoughly = roughSorter(chunk, 8 * BATCH);
  const found = new Int32Array(BATCH);
  for (let from = 0; from < rows.scores.length; from += CHUNK) {
    const { scores, positive, weights } = sliceScored(rows, from, from + CHUNK);
    const size = takeSide(scores, positive, 0, chunk.scores);
    if (weights && chunk.payload) takeSide(weights, positive, 0, chunk.payload);
    sortRoughly(size);
    for (let start = 0; start < size; start += BATCH) {
      const batch = chunk.scores.subarray(start, Math.min(size, start + BATCH));
      findEdges(batch, edges, found);
      addToBins(batch, chunk.payload?.subarray(start), edges, found, bins);
    }
  }
}

function addToBins(
  scores: Float64Array,
  weights: Float64Array | undefined,
  edges: Float64Array,
  found: Int32Array,
  bins: Float64Array,
): void {
  for (let i = 0; i < scores.length; i++) {
    const edge = found[i]!;
    bins[2 * edge + +(scores[i]! > edges[edge]!)]! += weights ? weights[i]! : 1;
  }
}

/** For each score, the last edge that is not above it: binary searches with no branch to mispredict. */
function findEdges(scores: Float64Array, edges: Float64Array, found: Int32Array): void {
  const [least, most] = rangeOf(scores);
  const first = findEdge(least, edges);
  const last = findEdge(most, edges);
  const size = scores.length | 0;
  found.fill(first);
  for (let span = last - first + 1 | 0; span > 1; span -= span >> 1) {
    const half = span >> 1;
    for (let i = 0; i < size; i++) {
      const low = found[i]!;
      found[i] = low + (-+(edges[low + half | 0]! <= scores[i]!) & half);
    }
  }
}

function findEdge(score: number, edges: Float64Array): number {
  let low = 0;
  for (let span = edges.length; span > 1; span -= span >> 1) if (edges[low + (span >> 1)]! <= score) low += span >> 1;
  return low;
}
