/** What a way of making intervals is. Each metric's definition names its own. */
import type { Counts } from "../count/counts.ts";
import type { Settings } from "../options/settings.ts";
import type { Disagreements } from "../scan/pairs.ts";
import type { Needs } from "../scan/scan.ts";
import type { Design } from "./score_method.ts";

/** Where two models disagree, and the same with squared weights where those weigh importance. */
export interface Comparison extends Disagreements {
  squared?: Disagreements;
}

export interface IntervalMethod {
  /** What results call it. */
  name: string;
  /** What it needs counted beyond what the metric does. */
  needs: Omit<Needs, "accepts">;
  /** The design of a score or, with `comparison`, of a difference; and the lowest value that the score can take. */
  design(counts: Counts, settings: Settings, comparison?: Comparison): { design: Design; floor: number };
}
