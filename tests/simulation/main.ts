// @ts-nocheck tests carry no annotations
// Prints the tables in docs/intervals.md, and fails if a design misses its aim. The argument is the number of trials.
import { DESIGNS, EXTREMES } from "./designs.ts";
import { simulate } from "./simulate.ts";

const trials = Number(Deno.args[0] ?? 4000);
const percent = (share) => `${(100 * share).toFixed(1)}%`;

for (const designs of [DESIGNS, EXTREMES]) {
  console.log(
    "\n| design | coverage | width | bootstrap coverage | bootstrap width | false alarms | power | gap coverage |",
  );
  console.log("| --- ".repeat(8) + "|");
  for (const design of designs) {
    const { coverage, width, bootstrapCoverage, bootstrapWidth, falseAlarms, power, gapCoverage } = simulate(
      design,
      trials,
      1000,
    );
    const cells = [percent(coverage), width.toFixed(2), percent(bootstrapCoverage), bootstrapWidth.toFixed(2)];
    console.log(`| ${[design.name, ...cells, ...[falseAlarms, power, gapCoverage].map(percent)].join(" | ")} |`);
    if (designs === DESIGNS && !(coverage >= 0.93 && width <= 1.3 && falseAlarms <= 0.065)) Deno.exitCode = 1;
  }
}
