/** Intervals of ranking scores, from the effect of each row in each class's ranking. */
import { sum } from "../count/arithmetic.ts";
import { rankAgainstPositives } from "../count/bins.ts";
import { type ClassName, type Scored, support } from "../count/counts.ts";
import { findLevels, type Place, type Side } from "../count/placements.ts";
import { allocateScored, joinScored } from "../count/scored.ts";
import type { ClassOutcomes } from "../score/outcomes.ts";
import { asScores, keptScores, type RankingScore, rankingTally } from "../score/ranking.ts";
import type { Tally } from "../score/tally.ts";
import { type Caution, deltaDoubt } from "./delta_method.ts";
import { FEWEST_ROWS, fewRowsWarning, fromFormula } from "./formula.ts";
import type { IntervalMethod, Linear, Linearise, Model } from "./method.ts";
import { averageFormula } from "./rates.ts";
import { tooExtreme, weighsImportance } from "./strata.ts";

export function rankingMethod(name: string, score: RankingScore, place: Place, caution: Caution): IntervalMethod {
  const ofLabels = hardLabelEffects(score);
  return {
    name,
    needs: { squares: true, keeps: "all rows" },
    linearise: (model, rows) =>
      "kept" in model.counts && model.counts.kept
        ? { ...scoreEffects(score, place, model, rows.weights.length), grain: caution.grain }
        : ofLabels(model, rows),
    doubt: (sample) => deltaDoubt(sample, caution),
  };
}

/** Of hard labels, a ranking score is a rate like any other. */
function hardLabelEffects(score: RankingScore): Linearise {
  const of = (outcomes: Omit<ClassOutcomes, "label">): number =>
    score.of(rankAgainstPositives(joinScored([asScores(outcomes)])));
  const rate = { name: score.name, lacks: "", of };
  return fromFormula(({ counts, settings }) =>
    averageFormula([rate], settings.average, rankingTally(counts, settings), { ...settings, zero_division: NaN })
  );
}

/** One class against the rest, or with `average: "micro"` all of them at once. */
interface Ranking {
  classes: ClassOutcomes[];
  /** The rows of the table, once for each class. */
  columns: Scored[];
  positive: Side;
  negative: Side;
}

function scoreEffects(score: RankingScore, place: Place, model: Model, size: number): Linear {
  const { settings, estimate } = model;
  const tally = rankingTally(model.counts, settings);
  const rankings = rankingsOf(model, tally);
  const isBySupport = settings.average === "weighted";
  const weightOf = ({ positive }: Ranking): number => isBySupport ? positive.weight : 1;
  const total = sum(rankings.map(weightOf));
  const effects = new Float64Array(size);
  const steps = new Map<ClassName, number>();
  const small: ClassOutcomes[] = [];
  const sides: { variance: number; rows: number }[] = [];
  let bias = 0;
  for (const ranking of rankings) {
    const { classes, columns, positive, negative } = ranking;
    const share = weightOf(ranking) / total;
    const rows = stack(columns);
    const levels = findLevels(rows);
    const placed = place(levels, positive, negative);
    // A positive row also gives its class more weight in the average.
    const pull = isBySupport ? (score.of(rankAgainstPositives(joinScored(columns))) - estimate) / total : 0;
    for (let i = 0; i < rows.positive.length; i++) {
      const level = levels.levelOf[i]!;
      if (level < 0) continue;
      effects[i % size]! += rows.positive[i]
        ? share * placed.positives[level]! + pull
        : share * placed.negatives[level]!;
    }
    bias += share * placed.bias;
    for (const rows of [positive, negative].map(rowsIn)) sides.push({ variance: share ** 2 / rows, rows });
    for (const { label } of classes) steps.set(label, share * positive.unit / positive.weight);
    if (!isBySupport && rowsIn(positive) < FEWEST_ROWS - 1e-9) small.push(...classes);
    // The negatives of a binary task are a class too.
    const other = tally.all.length === 2 && !tally.multilabel && rankings.length === 1 && classes.length === 1
      ? tally.all.find(({ label }) => !steps.has(label))
      : undefined;
    if (other) steps.set(other.label, negative.unit / negative.weight);
    if (other && rowsIn(negative) < FEWEST_ROWS - 1e-9) small.push(other);
  }
  const step = [...steps.values()].reduce((most, each) => Math.max(most, each), 0);
  const warnings = fewRowsWarning(small, tally);
  // Satterthwaite's rule, for rows that all vary alike.
  const freedom = sum(sides.map(({ variance }) => variance)) ** 2 /
    sum(sides.map(({ variance, rows }) => variance ** 2 / Math.max(1, rows - 1)));
  // Where the top ranks are nearly all positive, the bias is overstated.
  return { effects, stepOf: (label) => steps.get(label) ?? 0, step, freedom, biases: [bias, bias / 2], warnings };
}

function rowsIn({ weight, unit }: Side): number {
  return weight / unit;
}

/** Those that have a score: they have rows on both sides. */
function rankingsOf({ counts, settings }: Model, tally: Tally): Ranking[] {
  const kept = keptScores(counts, tally);
  // A class that `labels` names and no column has scores nothing.
  const parts = tally.selected.flatMap((outcomes, index) => {
    const column = kept[index]?.[0];
    return column && !outcomes.ignored ? [{ outcomes, column }] : [];
  });
  const importance = weighsImportance(counts, settings);
  const groups = settings.average === "micro"
    ? [parts]
    : parts.filter(({ outcomes }) => support(outcomes) > 0).map((part) => [part]);
  return groups.map((group) => {
    const columns = group.map(({ column }) => column);
    const [negative, positive] = [sideOf(columns, 0, importance), sideOf(columns, 1, importance)];
    return { classes: group.map(({ outcomes }) => outcomes), columns, positive, negative };
  }).filter(({ positive, negative }) => positive.weight > 0 && negative.weight > 0);
}

function sideOf(columns: Scored[], side: number, importance: boolean): Side {
  let weight = 0;
  let square = 0;
  for (const { positive, weights } of columns) {
    for (let i = 0; i < positive.length; i++) {
      const own = positive[i] === side ? weights?.[i] ?? 1 : 0;
      weight += own;
      square += own * own;
    }
  }
  if (importance && weight > 0 && !(square > 0 && square < Infinity)) throw tooExtreme();
  return { weight, unit: importance ? square / weight : 1 };
}

/** Columns end to end. Unlike `joinScored` it keeps skipped rows, so that each row can be found again. */
function stack(columns: Scored[]): Scored {
  const [first, second] = columns;
  if (first && !second) return first;
  const size = first?.scores.length ?? 0;
  const all = allocateScored(size * columns.length, first?.weights !== undefined);
  columns.forEach(({ scores, positive, weights = [] }, index) => {
    all.scores.set(scores, size * index);
    all.positive.set(positive, size * index);
    all.weights?.set(weights, size * index);
  });
  return all;
}
