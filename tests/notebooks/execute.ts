/** Executes the notebooks and rewrites their outputs. Arguments name notebooks; with none, it takes them all. */
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Message, runCells } from "./kernel.ts";

const FOLDER = fileURLToPath(new URL("../../notebooks", import.meta.url));

interface Cell {
  cell_type: string;
  source: string[];
}

export const NOTEBOOKS: string[] = Array.from(Deno.readDirSync(FOLDER), ({ name }) => join(FOLDER, name))
  .filter((path) => path.endsWith(".ipynb")).sort();

/** The notebook with fresh outputs. Throws at the first cell that failed. */
export async function execute(path: string): Promise<object> {
  const notebook: { cells: Cell[] } = JSON.parse(Deno.readTextFileSync(path));
  const code = notebook.cells.filter((cell) => cell.cell_type === "code");
  const results = await runCells(code.map((cell) => cell.source.join("")), FOLDER);
  results.forEach((messages, index) => {
    const error = messages.find(({ type }) => type === "error")?.content;
    if (error) throw new Error(`${path}, code cell ${index + 1}: ${error.ename}: ${error.evalue}`);
    Object.assign(code[index]!, { execution_count: index + 1, outputs: toOutputs(messages, index + 1) });
  });
  return notebook;
}

/** Printed text comes first and in one piece, because the kernel sends it in no fixed order with the rest. */
function toOutputs(messages: Message[], execution_count: number): object[] {
  const printed = ["stdout", "stderr"].flatMap((name) => {
    const text = messages.filter(({ type, content }) => type === "stream" && content.name === name)
      .map(({ content }) => content.text).join("");
    return text ? [{ name, output_type: "stream", text: text.split(/(?<=\n)/) }] : [];
  });
  const shown = messages.filter(({ type }) => type === "display_data" || type === "execute_result").map((
    { type, content },
  ) => ({
    data: Object.fromEntries(Object.entries(content.data as object).sort(([a], [b]) => a < b ? -1 : 1)),
    ...type === "execute_result" && { execution_count },
    metadata: {},
    output_type: type,
  }));
  return [...printed, ...shown];
}

if (import.meta.main) {
  for (const path of Deno.args.length > 0 ? Deno.args : NOTEBOOKS) {
    Deno.writeTextFileSync(path, `${JSON.stringify(await execute(path), null, 1)}\n`);
    console.log(`Executed ${path}`);
  }
}
