/**
 * Measures how many small faults the tests catch: `deno task mutate [--seed 1] [--size 60] [--filter metrics/count]`.
 *
 * Each fault is made in a temporary copy of the tree, and the quick tests run until one fails or hangs.
 */
import { cpSync, globSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { type Mutant, shuffledMutants } from "./mutants.ts";
import { findKiller, parses, profile, stopRun, type TestFile } from "./suite.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The quick tests are all the others. */
const SLOW_TESTS = /notebooks/;

const { values: flags } = parseArgs({
  args: Deno.args,
  options: {
    seed: { type: "string", default: "1" },
    size: { type: "string", default: "60" },
    filter: { type: "string", default: "" },
  },
});
const size = Number(flags.size);
if (!Number.isInteger(size) || size < 1) {
  throw new RangeError(`--size must be a whole number above 0; got ${flags.size}.`);
}

/** Tries mutants in order until `size` have been judged, and gives the survivors and how many were killed. */
async function judge(
  tree: string,
  mutants: Mutant[],
  tests: TestFile[],
): Promise<{ killed: number; survivors: Mutant[] }> {
  const survivors: Mutant[] = [];
  let killed = 0;
  for (const mutant of mutants) {
    if (killed + survivors.length === size) break;
    const file = join(tree, mutant.path);
    const original = Deno.readTextFileSync(file);
    Deno.writeTextFileSync(file, mutant.source);
    if (await parses(tree, mutant.path)) {
      const killer = await findKiller(tree, tests, mutant);
      if (killer) killed++;
      else survivors.push(mutant);
      console.error(`${killed + survivors.length}. ${mutant.path}:${mutant.line}: ${killer ?? "survived"}`);
    }
    Deno.writeTextFileSync(file, original);
  }
  return { killed, survivors };
}

async function measure(tree: string): Promise<void> {
  cpSync(ROOT, tree, { recursive: true, filter: (path) => ![".git", "node_modules"].includes(basename(path)) });
  const find = (pattern: string): string[] => globSync(pattern, { cwd: tree }).sort();
  const paths = find("metrics/**/*.ts").filter((path) => path.includes(flags.filter));
  const sources = new Map(paths.map((path) => [path, Deno.readTextFileSync(join(tree, path))]));
  const mutants = await shuffledMutants(sources, flags.seed);
  if (mutants.length === 0) {
    throw new RangeError(`No path under metrics/ with code to mutate contains "${flags.filter}".`);
  }

  const tests: TestFile[] = [];
  for (const path of find("tests/**/*_test.ts").filter((path) => !SLOW_TESTS.test(path))) {
    const test = await profile(tree, path);
    console.error(`${path} passes with no mutant, and reaches ${test.reached.size} lines`);
    tests.push(test);
  }

  const { killed, survivors } = await judge(tree, mutants, tests);
  for (const { path, line, before, after } of survivors) console.log(`${path}:${line}\n- ${before}\n+ ${after}\n`);
  const judged = killed + survivors.length;
  const share = (100 * killed / judged).toFixed(1);
  console.log(
    `Killed ${killed} of ${judged} (${share}%), drawn from ${mutants.length} mutants with seed ${flags.seed}.`,
  );
}

const tree = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "mutate_" }));
const removeTree = (): void => Deno.removeSync(tree, { recursive: true });
for (const signal of ["SIGINT", "SIGTERM"] as const) {
  Deno.addSignalListener(signal, () => {
    stopRun();
    removeTree();
    Deno.exit(1);
  });
}
try {
  await measure(tree);
} finally {
  removeTree();
}
