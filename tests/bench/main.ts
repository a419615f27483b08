// @ts-nocheck tests carry no annotations
// Prints the table in docs/speed.md. An argument keeps the cases whose name matches it.
import { cpus } from "node:os";
import { CASES, warmUp } from "./cases.ts";
import { MISSING_PYTHON, time } from "./measure.ts";

const ms = (value) => `${value.toLocaleString("en-US", { maximumSignificantDigits: value < 1000 ? 3 : 4 })} ms`;
const times = (value) => `${+value.toPrecision(value < 100 ? 2 : 3)}×`;
const versions = new Set([`Deno ${Deno.version.deno}`]);

warmUp();
console.log(
  "| work | ours | floor | peer | its time | its time ÷ ours | aim |\n| --- | --- | --- | --- | --- | --- | --- |",
);
for (const [name, make] of Object.entries(CASES).filter(([name]) => name.match(Deno.args[0] ?? ""))) {
  const work = make();
  const ours = time(work.ours);
  let start = `${name} | ${ms(ours.ms)} | ${work.floor ? ms(work.floor().ms) : ""}`;
  for (const [peer, aim, run] of work.peers) {
    const theirs = run();
    if (theirs?.versions) versions.add(theirs.versions);
    if (theirs?.answer !== undefined && !(Math.abs(theirs.answer - ours.answer) < 1e-9)) {
      throw new Error(`${name}: ${peer} gives ${theirs.answer} and we give ${ours.answer}.`);
    }
    const ratio = theirs?.ms / ours.ms;
    const verdict = aim ? `${times(aim)}${ratio < aim ? ", missed" : ""}` : "";
    console.log(`| ${start} | ${peer} | ${theirs ? `${ms(theirs.ms)} | ${times(ratio)}` : "skipped |"} | ${verdict} |`);
    start = " | |";
  }
}

const startUp = (code) => time(() => new Deno.Command(Deno.execPath(), { args: ["eval", code] }).outputSync()).ms;
const added = startUp(`import ${JSON.stringify(import.meta.resolve("../../mod.ts"))}`) - startUp("0");
console.log(
  `\nImporting mod.ts adds ${ms(added)}.\n${[...versions].join(", ")}; ${cpus().length} cores of ${cpus()[0].model}.`,
);
if (MISSING_PYTHON) console.log(MISSING_PYTHON);
