/** The rates that metrics are made of, what an undefined one scores, and how they are averaged. */
import { mean, sum } from "../count/arithmetic.ts";
import { capitalise, showList } from "../messages/show.ts";
import type { Settings } from "../options/settings.ts";
import { labelsOf, type Outcomes, support, type Tally } from "./tally.ts";

export interface Rate {
  name: NonNullable<Settings["warn_for"]>[number];
  /** When it is undefined. */
  lacks: string;
  /** NaN where it is undefined. */
  of(outcomes: Outcomes): number;
}

export const RECALL: Rate = { name: "recall", lacks: "no true row", of: ({ tp, fn }) => tp / (tp + fn) };
export const SENSITIVITY: Rate = { ...RECALL, name: "sensitivity" };
export const PRECISION: Rate = { name: "precision", lacks: "never predicted", of: ({ tp, fp }) => tp / (tp + fp) };
export const SPECIFICITY: Rate = { name: "specificity", lacks: "no negative row", of: ({ tn, fp }) => tn / (tn + fp) };

/** F-beta from counts, so that it is defined wherever precision or recall is. */
export function fscore(beta: number): Rate {
  const square = beta * beta;
  const of = ({ tp, fp, fn }: Outcomes): number => {
    if (tp === 0) return fp + fn === 0 ? NaN : 0;
    return square > 1e30 ? tp / (tp + fn) : tp / (tp + (square * fn + fp) / (1 + square));
  };
  return { name: "f-score", lacks: "neither true nor predicted", of };
}

/** A rate, or `zero_division` where it is undefined. */
export function rateOr(rate: Rate, outcomes: Outcomes, { zero_division }: Settings): number {
  const value = rate.of(outcomes);
  return Number.isNaN(value) ? zero_division! : value;
}

/** Says in `warnings` where a rate was undefined, unless `warn_for` leaves it out. */
export function warnUndefined(rate: Rate, where: string, tally: Tally, { zero_division, warn_for }: Settings): void {
  if (warn_for && !warn_for.includes(rate.name)) return;
  const outcome = Number.isNaN(zero_division) ? "is NaN and left out of averages" : `scores ${zero_division}`;
  const name = capitalise(rate.name);
  const warning =
    `${name} is undefined for ${where} (${rate.lacks}), so it ${outcome}. Set \`zero_division\` to change that.`;
  if (!tally.warnings.includes(warning)) tally.warnings.push(warning);
}

/** A rate for each selected class, with a warning that names those where it is undefined. */
export function perClass(rate: Rate, tally: Tally, settings: Settings): number[] {
  const lacking = labelsOf(tally.selected.filter((outcomes) => Number.isNaN(rate.of(outcomes))));
  const noun = tally.multilabel ? ["label", "labels"] : ["class", "classes"];
  if (lacking.length > 0) warnUndefined(rate, `${noun[+(lacking.length > 1)]} ${showList(lacking)}`, tally, settings);
  return tally.selected.map((outcomes) => rateOr(rate, outcomes, settings));
}

/** The outcomes of several classes added up. */
export function pool(classes: readonly Outcomes[]): Outcomes {
  const total = (key: keyof Outcomes): number => sum(classes.map((outcomes) => outcomes[key]));
  return { tp: total("tp"), fp: total("fp"), fn: total("fn"), tn: total("tn") };
}

/** The mean of some rates for each selected class. */
export function perClassMean(rates: Rate[], tally: Tally, settings: Settings): number[] {
  const columns = rates.map((rate) => perClass(rate, tally, settings));
  return tally.selected.map((_, index) => sum(columns.map((column) => column[index]!)) / rates.length);
}

/** The micro, macro or weighted average of the mean of some rates. With no support to weigh by, it pools. */
export function averageRates(rates: Rate[], average: Settings["average"], tally: Tally, settings: Settings): number {
  if (tally.reason) return NaN;
  if (average !== "micro") {
    const weights = average === "weighted" ? tally.selected.map(support) : undefined;
    const value = mean(perClassMean(rates, tally, settings), weights);
    if (!weights || sum(weights) > 0) return value;
  }
  const pooled = pool(tally.selected);
  for (const rate of rates) {
    if (Number.isNaN(rate.of(pooled))) {
      warnUndefined(rate, "the pooled classes", tally, settings);
    }
  }
  return sum(rates.map((rate) => rateOr(rate, pooled, settings))) / rates.length;
}
