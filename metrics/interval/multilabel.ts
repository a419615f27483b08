/**
 * The design of a multilabel score. Its strata, each label's positive and negative rows, share rows and so are
 * correlated. Resampling whole rows measures how much that adds to the variance.
 */
import { sum } from "../count/arithmetic.ts";
import { type Pattern, SIDES } from "../count/pairs.ts";
import type { Settings } from "../options/settings.ts";
import { poisson, seededUniform } from "./random.ts";
import type { Design } from "./score_method.ts";
import { makeStratum, type Sums } from "./strata.ts";

const RESAMPLES = 1000;

export interface MultilabelRows {
  patterns: Pattern[];
  width: number;
  /** The scored columns. */
  columns: number[];
  paired: boolean;
  importance: boolean;
}

/** Each place's sums when pattern `i` has the weight `weigh(i)`, for the places of the scored columns. */
function sumPlaces({ patterns, width, columns }: MultilabelRows, weigh: (pattern: Pattern) => number): Sums[] {
  const byLead = new Float64Array(3 * SIDES * width);
  let all = 0;
  for (const pattern of patterns) {
    const { places, leads } = pattern, weight = weigh(pattern);
    all += weight;
    if (weight === 0) continue;
    for (let i = 0; i < places.length; i++) byLead[3 * places[i]! + leads[i]! + 1]! += weight;
  }
  const read = (place: number): Sums => {
    const down = byLead[3 * place]!, up = byLead[3 * place + 2]!;
    return { up, down, total: up + down + byLead[3 * place + 1]! };
  };
  return columns.flatMap((column) => {
    const positive = read(SIDES * column + 1), rest = all - positive.total - read(SIDES * column + 2).total;
    return [{ ...read(SIDES * column), total: rest > 1e-12 * all ? rest : 0 }, positive];
  });
}

/** Negative and positive rows, each pooled over the labels. */
function poolSides(places: Sums[]): Sums[] {
  return [0, 1].map((side) => {
    const total = (key: keyof Sums): number => sum(places.map((sums, index) => index % 2 === side ? sums[key] : 0));
    return { up: total("up"), down: total("down"), total: total("total") };
  });
}

export function multilabelDesign(rows: MultilabelRows, settings: Settings): Design {
  const { paired, importance } = rows, { average, zero_division } = settings;
  const places = sumPlaces(rows, (pattern) => pattern.rows * pattern.weight);
  const micro = average === "micro" || average === "weighted" && poolSides(places)[1]!.total === 0;
  const stratify = (sums: Sums[]): Sums[] => micro ? poolSides(sums) : sums;
  const observed = stratify(places);

  /** What each stratum's mean is multiplied by. A label whose score is NaN has no part in the average. */
  const sharesOf = (strata: Sums[]): number[] => {
    const weights = strata.map((_, index) => {
      const left = Number.isNaN(zero_division) && (observed[index]!.total === 0 || observed[index ^ 1]!.total === 0);
      return left ? 0 : average === "weighted" && !micro ? strata[index | 1]!.total : 1;
    });
    const total = sum(weights);
    return weights.map((weight) => weight && weight / total);
  };
  const shares = sharesOf(observed), meanOf = ({ up, down, total }: Sums): number => (up - down) / total;
  const squares = importance ? stratify(sumPlaces(rows, (pattern) => pattern.rows * pattern.weight ** 2)) : [];
  const leads = observed.map((sums, index) => makeStratum(shares[index]!, sums, squares[index]))
    .filter(({ share, rows }) => share > 0 && rows > 0);

  // A stratum that a resample leaves empty keeps its observed mean, or the constant that stands in for it.
  const fallback = observed.map((sums) => sums.total > 0 ? meanOf(sums) : paired ? 0 : (zero_division! || 0) - 1);
  const uniform = seededUniform(settings.seed ?? 0);
  const draws = Array.from({ length: RESAMPLES }, () => {
    const strata = stratify(sumPlaces(rows, (pattern) => poisson(pattern.rows, uniform) * pattern.weight));
    const drawn = sharesOf(strata), used = sum(drawn) > 0 ? drawn : shares;
    return sum(strata.map((sums, index) => used[index]! * (sums.total > 0 ? meanOf(sums) : fallback[index]!)));
  });
  const centre = sum(draws) / RESAMPLES, resampled = sum(draws.map((draw) => (draw - centre) ** 2)) / (RESAMPLES - 1);
  const independent = sum(leads.map(({ share, rows, up, down }) => share ** 2 * (up + down - (up - down) ** 2) / rows));

  // With few errors the data cannot show their correlation, so both variances get one row of the worst kind.
  const steps = places.map((_, index) => micro ? index % 2 : index)
    .map((index) => observed[index]!.total && shares[index]! / observed[index]!.total);
  const oneRow = sum(leads.map(({ share, rows }) => share ** 4 / rows ** 3)) /
    sum(leads.map(({ share, rows }) => share ** 2 / rows));
  const inflation = (resampled + oneRow * worstInflation(rows, steps)) / (independent + oneRow);

  const strata = paired ? leads : leads.map((stratum) => ({ ...stratum, up: Math.max(0, 1 - stratum.down), down: 0 }));
  return { strata, paired, inflation: inflation > 1 ? inflation : 1 };
}

/** The inflation if each row were right or wrong in all its labels at once. `steps` is one cell's effect, by place. */
function worstInflation({ patterns, columns }: MultilabelRows, steps: number[]): number {
  const scored = new Map(columns.map((column, index) => [column, 2 * index]));
  const negatives = steps.filter((_, index) => index % 2 === 0);
  const [base, baseSquares] = [sum(negatives), sum(negatives.map((step) => step * step))];
  let together = 0, apart = 0;
  for (const { places, rows, weight } of patterns) {
    let effect = base, squares = baseSquares;
    for (const place of places) {
      const at = scored.get(Math.floor(place / SIDES)), side = place % SIDES;
      if (at === undefined) continue;
      const step = side === 2 ? 0 : steps[at + side]!;
      effect += step - steps[at]!;
      squares += step * step - steps[at]! ** 2;
    }
    together += rows * (weight * effect) ** 2;
    apart += rows * weight * weight * squares;
  }
  return together / apart;
}
