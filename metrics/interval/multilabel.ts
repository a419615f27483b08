/**
 * The design of a multilabel score. Its strata, each label's positive and negative rows, share rows and so are
 * correlated. Resampling whole rows measures how much that adds to the variance.
 */
import { sum } from "../count/arithmetic.ts";
import { orderPatterns, type Pattern, SIDES, SKIPPED } from "../count/patterns.ts";
import type { Settings } from "../options/settings.ts";
import { labelsOf } from "../score/outcomes.ts";
import { tallyCounts } from "../score/tally.ts";
import { classFinder } from "../table/labels.ts";
import type { IntervalMethod } from "./method.ts";
import { poisson, seededUniform } from "./random.ts";
import type { Design } from "./score_method.ts";
import { makeStratum, type Stratum, type Sums, weighsImportance } from "./strata.ts";

const RESAMPLES = 1000;

export const LABEL_RATES: IntervalMethod = {
  name: "score_with_resampled_correlation",
  // Patterns carry each row's weight, so they need no second count with squares.
  needs: { patterns: true },
  design(counts, settings, comparison) {
    const importance = weighsImportance(counts, settings);
    const own = counts.kind === "multilabel" ? counts.patterns : new Map();
    const { selected } = tallyCounts(counts, settings, { trueClassesOnly: true });
    const rows = {
      patterns: orderPatterns(comparison?.patterns ?? own, importance),
      width: counts.classes.length,
      columns: labelsOf(selected).map(classFinder(counts.classes)),
    };
    return { design: labelDesign(rows, comparison !== undefined, importance, settings), floor: 0 };
  },
};

interface Rows {
  patterns: Pattern[];
  width: number;
  /** The scored columns. */
  columns: number[];
}

/** Something for a label's negative rows and for its positive rows. */
type Sides<T> = [negative: T, positive: T];

function labelDesign(rows: Rows, paired: boolean, importance: boolean, settings: Settings): Design {
  const { average, zero_division } = settings;
  const byLabel = sumLabels(rows, (pattern) => pattern.rows * pattern.weight);
  const isPooled = average === "micro" || average === "weighted" && poolLabels(byLabel)[1].total === 0;
  const stratify = (labels: Sides<Sums>[]): Sides<Sums>[] => isPooled ? [poolLabels(labels)] : labels;
  const observed = stratify(byLabel);

  // A label whose score is NaN has no part in the average.
  const isLeftOut = observed.map((sides) => Number.isNaN(zero_division) && sides.some(({ total }) => total === 0));
  /** What the mean of each side of a label is multiplied by. */
  const sharesOf = (labels: Sides<Sums>[]): number[] => {
    const isBySupport = average === "weighted" && !isPooled;
    const weights = labels.map(([, positive], label) => isLeftOut[label] ? 0 : isBySupport ? positive.total : 1);
    const total = 2 * sum(weights);
    return weights.map((weight) => weight && weight / total);
  };
  const shares = sharesOf(observed);
  const squares = importance ? stratify(sumLabels(rows, (pattern) => pattern.rows * pattern.weight ** 2)) : [];
  const leads = observed
    .flatMap((sides, label) => sides.map((sums, side) => makeStratum(shares[label] ?? 0, sums, squares[label]?.[side])))
    .filter(({ share, rows }) => share > 0 && rows > 0);

  // A stratum that a resample leaves empty keeps its observed mean, or the constant that stands in for it.
  const standIn = paired ? 0 : (zero_division || 0) - 1;
  const meanOf = (sums: Sums | undefined): number | undefined =>
    sums?.total ? (sums.up - sums.down) / sums.total : undefined;
  const uniform = seededUniform(settings.seed);
  const draws = Array.from({ length: RESAMPLES }, () => {
    const drawn = stratify(sumLabels(rows, (pattern) => poisson(pattern.rows, uniform) * pattern.weight));
    const drawnShares = sharesOf(drawn);
    const used = sum(drawnShares) > 0 ? drawnShares : shares;
    return sum(drawn.map((sides, label) => {
      const means = sides.map((sums, side) => meanOf(sums) ?? meanOf(observed[label]?.[side]) ?? standIn);
      return (used[label] ?? 0) * sum(means);
    }));
  });

  /** How far one cell of each side of a label moves the score. */
  const steps = rows.columns.map((_, column): Sides<number> => {
    const label = isPooled ? 0 : column;
    const stepOf = (total = 0): number => total && (shares[label] ?? 0) / total;
    return [stepOf(observed[label]?.[0].total), stepOf(observed[label]?.[1].total)];
  });
  const inflation = inflationOf(draws, leads, worstInflation(rows, steps));
  const asHits = (stratum: Stratum): Stratum => ({ ...stratum, up: Math.max(0, 1 - stratum.down), down: 0 });
  return { strata: paired ? leads : leads.map(asHits), paired, inflation };
}

/** The sums of each scored label when a pattern has the weight `weigh(pattern)`. */
function sumLabels({ patterns, width, columns }: Rows, weigh: (pattern: Pattern) => number): Sides<Sums>[] {
  const byLead = new Float64Array(3 * SIDES * width);
  let all = 0;
  for (const pattern of patterns) {
    const weight = weigh(pattern);
    if (weight === 0) continue;
    all += weight;
    for (const { place, lead } of pattern.cells) byLead[3 * place + lead + 1]! += weight;
  }
  const sumsAt = (place: number): Sums => {
    const down = byLead[3 * place] ?? 0;
    const up = byLead[3 * place + 2] ?? 0;
    return { up, down, total: up + down + (byLead[3 * place + 1] ?? 0) };
  };
  return columns.map((column) => {
    const positive = sumsAt(SIDES * column + 1);
    // Patterns do not list their usual cells, so the negatives are whatever is left.
    const rest = all - positive.total - sumsAt(SIDES * column + SKIPPED).total;
    return [{ ...sumsAt(SIDES * column), total: rest > 1e-12 * all ? rest : 0 }, positive];
  });
}

function poolLabels(labels: Sides<Sums>[]): Sides<Sums> {
  const pool = (side: 0 | 1): Sums => {
    const total = (key: keyof Sums): number => sum(labels.map((sides) => sides[side][key]));
    return { up: total("up"), down: total("down"), total: total("total") };
  };
  return [pool(0), pool(1)];
}

/** The variance of the resampled scores over that of independent strata, and at least 1. */
function inflationOf(draws: number[], strata: Stratum[], worst: number): number {
  const centre = sum(draws) / draws.length;
  const resampled = sum(draws.map((draw) => (draw - centre) ** 2)) / (draws.length - 1);
  const independent = sum(
    strata.map(({ share, rows, up, down }) => share ** 2 * (up + down - (up - down) ** 2) / rows),
  );
  // With few errors the data cannot show their correlation, so both variances get one row of the worst kind.
  const oneRow = sum(strata.map(({ share, rows }) => share ** 4 / rows ** 3)) /
    sum(strata.map(({ share, rows }) => share ** 2 / rows));
  const inflation = (resampled + oneRow * worst) / (independent + oneRow);
  return inflation > 1 ? inflation : 1;
}

/** The inflation if each row were right or wrong in all its labels at once. */
function worstInflation({ patterns, columns }: Rows, steps: Sides<number>[]): number {
  const stepsOf = new Map(columns.map((column, index) => [column, steps[index]]));
  const usualEffect = sum(steps.map(([negative]) => negative));
  const usualSquares = sum(steps.map(([negative]) => negative ** 2));
  let together = 0;
  let apart = 0;
  for (const { cells, rows, weight } of patterns) {
    let effect = usualEffect;
    let squares = usualSquares;
    for (const { place } of cells) {
      const sides = stepsOf.get(Math.floor(place / SIDES));
      if (!sides) continue;
      const step = sides[place % SIDES] ?? 0;
      effect += step - sides[0];
      squares += step ** 2 - sides[0] ** 2;
    }
    together += rows * (weight * effect) ** 2;
    apart += rows * weight ** 2 * squares;
  }
  return together / apart;
}
