// @ts-nocheck tests carry no annotations
import { assertEquals, assertStringIncludes } from "@std/assert";
import { runCommand } from "../metrics/cli/command.ts";

/** Writes the files to a new folder and runs the command line on them, in this process. */
export async function score(contents, flags, { pieceBytes, name = "rows.csv" } = {}) {
  const folder = Deno.makeTempDirSync(), output = { stdout: "", stderr: "" };
  const paths = [contents].flat().map((content, index) => {
    const path = `${folder}/${index || ""}${name}`;
    Deno.writeFileSync(path, typeof content === "string" ? new TextEncoder().encode(content) : content);
    return path;
  });
  const stream = (key) => ({ write: (text) => output[key] += text }),
    args = typeof flags === "string" ? flags.split(" ") : flags;
  try {
    const code = await runCommand([...paths, ...args], {
      stdin: {},
      stdout: stream("stdout"),
      stderr: stream("stderr"),
    }, pieceBytes);
    return { code, ...output };
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

export const COLUMNS = "--references y --predictions p";

export async function json(contents, flags = COLUMNS, options) {
  const { code, stdout, stderr } = await score(contents, `${flags} --json`, options);
  assertEquals(code, 0, stderr);
  return JSON.parse(stdout);
}

export async function fails(contents, flags, phrase, options) {
  const { code, stdout, stderr } = await score(contents, flags, options);
  assertEquals([code, stdout, stderr.trimEnd().split("\n").length], [1, "", 1], stdout + stderr);
  assertStringIncludes(stderr, phrase);
}
