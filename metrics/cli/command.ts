/** One run of the command line, from its arguments to its exit code. */
import { writeFileSync } from "node:fs";
import { formatCount } from "../display/text.ts";
import { printable } from "../messages/show.ts";
import { countFiles } from "./count_files.ts";
import { openFile } from "../files/file.ts";
import { helpText, parseFlags, withFlagNames } from "./flags.ts";
import { chartOutput, jsonOutput, reportOutput } from "./output.ts";
import { readRequest } from "./request.ts";

const QUIET_MS = 500;

export interface Streams {
  stdin: { isTTY?: boolean };
  stdout: { write(text: string): unknown };
  stderr: { write(text: string): unknown; isTTY?: boolean };
}

/** `pieceBytes` is how much of a text file is read at once. */
export async function runCommand(
  args: string[],
  { stdin, stdout, stderr }: Streams,
  pieceBytes?: number,
): Promise<number> {
  const started = Date.now();
  const status = (text: string): void => {
    if (stderr.isTTY && Date.now() - started > QUIET_MS) stderr.write(`\r\x1b[K${text}`);
  };
  try {
    const { files: names, values } = parseFlags(args);
    if (values.help || args.length === 0) {
      (values.help ? stdout : stderr).write(`${helpText()}\n`);
      return values.help ? 0 : 1;
    }
    const request = readRequest(values);
    if (names.length === 0 && stdin.isTTY) throw new TypeError("Name a file, or pipe one in. See --help.");
    const files = (names.length > 0 ? names : ["-"]).map((name) => openFile(name, values.encoding));
    const progress = (done: number, rows: number): void =>
      status(`${Math.floor(100 * done)}%, ${formatCount(rows)} rows`);
    const counted = await countFiles(files, request, { progress, pieceBytes });

    const output = (values.json ? jsonOutput : reportOutput)(counted, request.by);
    if (values.plot) writeFileSync(values.plot, await chartOutput(counted, request.by).toSVG());
    status("");
    stdout.write(`${output}\n`);
    for (const note of counted.notes) stderr.write(`Note: ${withFlagNames(note)}\n`);
    if (values.plot) stderr.write(`Wrote ${printable(values.plot)}\n`);
    return 0;
  } catch (error) {
    status("");
    const [message] = String((error as Error).message).split("\n");
    stderr.write(`Error: ${printable(withFlagNames(message!))}\n`);
    return 1;
  }
}
