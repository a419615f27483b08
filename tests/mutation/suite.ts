/** Runs test files in a copy of the tree, and learns from an unmutated run which should go first. */
import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import type { Mutant } from "./mutants.ts";

/** Types are not checked, so that only a test can kill a mutant. */
const TEST = ["test", "-A", "--no-check", "--fail-fast", "--import-map", "tests/offline/import_map.json"];

const BASELINE_LIMIT_MS = 600_000;

export type Outcome = "passed" | "failed" | "timed out";

export interface TestFile {
  path: string;
  milliseconds: number;
  /** The source lines that it runs, as "path:line". */
  reached: Set<string>;
}

let running: Deno.ChildProcess | undefined;

/** Ends the current run with its process group, since a test may have started the command line. */
export function stopRun(): void {
  try {
    if (running) Deno.kill(-running.pid, "SIGKILL");
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

async function deno(tree: string, args: string[], limit: number): Promise<Outcome> {
  const options = { args, cwd: tree, detached: true, stdin: "null", stdout: "null", stderr: "null" } as const;
  running = new Deno.Command(Deno.execPath(), options).spawn();
  let timedOut = false;
  const timer = setTimeout(() => {
    timedOut = true;
    stopRun();
  }, limit);
  const { success } = await running.status;
  clearTimeout(timer);
  running = undefined;
  if (timedOut) return "timed out";
  return success ? "passed" : "failed";
}

/** Runs a test file on the unmutated source, for its time and its coverage. It must pass. */
export async function profile(tree: string, path: string): Promise<TestFile> {
  const folder = join(tree, "coverage", path);
  const started = performance.now();
  const outcome = await deno(tree, [...TEST, `--coverage=${folder}`, path], BASELINE_LIMIT_MS);
  if (outcome !== "passed") {
    throw new Error(`${path} ${outcome} with no mutant. Fix that first: deno task test ${path}`);
  }
  return { path, milliseconds: performance.now() - started, reached: reachedLines(tree, join(folder, "lcov.info")) };
}

function reachedLines(tree: string, report: string): Set<string> {
  const reached = new Set<string>();
  // A test that loads none of the source leaves no report.
  const lines = existsSync(report) ? Deno.readTextFileSync(report).split("\n") : [];
  let source = "";
  for (const line of lines) {
    if (line.startsWith("SF:")) source = relative(tree, line.slice(3));
    const hit = /^DA:(\d+),[1-9]/.exec(line);
    if (hit) reached.add(`${source}:${hit[1]}`);
  }
  return reached;
}

/** Whether a file parses. A syntax error would fail every test, and prove nothing. */
export async function parses(tree: string, path: string): Promise<boolean> {
  return await deno(tree, ["fmt", path], BASELINE_LIMIT_MS) === "passed";
}

/** The first test file that fails or hangs. Those that reach the mutant's line go first, the quickest of them first. */
export async function findKiller(tree: string, tests: TestFile[], mutant: Mutant): Promise<string | undefined> {
  const misses = (test: TestFile): number => Number(!test.reached.has(`${mutant.path}:${mutant.line}`));
  for (const test of tests.toSorted((a, b) => misses(a) - misses(b) || a.milliseconds - b.milliseconds)) {
    const outcome = await deno(tree, [...TEST, test.path], 3 * test.milliseconds + 10_000);
    if (outcome !== "passed") return `${test.path} ${outcome}`;
  }
}
