/** Small faults in the library's source, made by Stryker's instrumenter, and a seeded sample of them. */
import { createHash } from "node:crypto";
import { Instrumenter } from "npm:@stryker-mutator/instrumenter@10.1.1";

export interface Mutant {
  path: string;
  /** The line where the fault starts, from 1. */
  line: number;
  /** The whole file, with the fault. */
  source: string;
  /** The lines that change, before and after, each joined into one. */
  before: string;
  after: string;
}

interface Position {
  line: number;
  column: number;
}

/** Stryker prints a replacement by itself, so one of these could bind to its neighbours in another way. */
const NEEDS_PARENTHESES = ["ArithmeticOperator", "EqualityOperator", "LogicalOperator"];

const ignore = (): boolean => false;
const SILENT_LOG = { debug: ignore, info: ignore, warn: ignore, isDebugEnabled: ignore, isInfoEnabled: ignore };

/** Every mutant of the given files, in an order that the seed decides. */
export async function shuffledMutants(sources: Map<string, string>, seed: string): Promise<Mutant[]> {
  const files = Array.from(sources, ([name, content]) => ({ name, content, mutate: true }));
  const options = { plugins: null, excludedMutations: [], ignorers: [] };
  const { mutants } = await new Instrumenter(SILENT_LOG as never).instrument(files, options);
  const drawn = mutants.map(({ fileName, location, mutatorName, replacement }) => {
    const text = NEEDS_PARENTHESES.includes(mutatorName) ? `(${replacement})` : replacement;
    const lot = createHash("sha256").update(JSON.stringify([seed, fileName, location, text])).digest("hex");
    return { lot, mutant: splice(fileName, sources.get(fileName) ?? "", location, text) };
  });
  return drawn.sort((a, b) => a.lot < b.lot ? -1 : 1).map(({ mutant }) => mutant);
}

function splice(
  path: string,
  source: string,
  { start, end }: { start: Position; end: Position },
  text: string,
): Mutant {
  const lines = source.split("\n");
  const old = lines.slice(start.line, end.line + 1);
  const changed = `${old[0]?.slice(0, start.column)}${text}${old.at(-1)?.slice(end.column)}`;
  return {
    path,
    line: start.line + 1,
    source: lines.toSpliced(start.line, old.length, changed).join("\n"),
    before: oneLine(old.join(" ")),
    after: oneLine(changed),
  };
}

function oneLine(code: string): string {
  return code.replace(/\s+/g, " ").trim();
}
