// @ts-nocheck tests carry no annotations
import { assertEquals } from "@std/assert";
import { dirname, join } from "node:path";
import * as kit from "../mod.ts";
import { ROOT } from "./helpers.ts";

const filesIn = (folder) =>
  Array.from(Deno.readDirSync(join(ROOT, folder))).flatMap(({ name, isDirectory }) =>
    isDirectory ? filesIn(`${folder}/${name}`) : [`${folder}/${name}`]
  );
const read = (file) => Deno.readTextFileSync(join(ROOT, file));

Deno.test("every exported function has an example and is in the reference", () => {
  const source = filesIn("metrics").map(read).join("\n"), reference = read("docs/reference.md");
  const documented = Array.from(
    source.matchAll(/@example(?:(?!\*\/)[^])*\*\/\nexport function (\w+)/g),
    ([, name]) => name,
  );
  assertEquals(documented.sort(), Object.keys(kit).sort());
  assertEquals(Object.keys(kit).filter((name) => !reference.includes(`\`${name}`)), []);
});

Deno.test("links in the docs lead to files", () => {
  for (
    const file of [
      "README.md",
      "notebooks/data/README.md",
      ...filesIn("docs").filter((name) => name.endsWith(".md")),
    ]
  ) {
    for (const [, path] of read(file).matchAll(/\]\((?!http|#)([^)#]+)/g)) {
      Deno.statSync(join(ROOT, dirname(file), path));
    }
  }
});
