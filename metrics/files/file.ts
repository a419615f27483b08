/** An input file: what format its first bytes show, and its text in pieces. */
import { Buffer } from "node:buffer";
import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { show } from "../messages/show.ts";

const PIECE_BYTES = 2 ** 22;
const UTF8_LETTER = /[\xc2-\xc5\xd0\xd1][\x80-\xbf]|[\xe2-\xed][\x80-\xbf]{2}/;

export interface File {
  name: string;
  size: number;
  /** The whole content, for standard input and pipes, which cannot be read twice. */
  bytes?: Buffer;
  format: "parquet" | "arrow" | "arrow stream" | "json" | "json lines" | "csv";
  encoding: string;
  /** The encoding was neither given nor marked, so Windows-1252 may yet replace it. */
  assumed: boolean;
}

/** Thrown when later rows show that earlier ones were read wrongly. The cause is noted, so the next pass differs. */
export class Restart extends Error {}

const SIGNATURES: [start: string, format: File["format"]][] = [
  ["PAR1", "parquet"],
  ["ARROW1", "arrow"],
  ["\xff\xff\xff\xff", "arrow stream"],
];

const UNREADABLE: [start: string, advice: string][] = [
  ["PK\x03\x04", "a workbook or a zip archive. Save the sheet as CSV, or unzip it"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook. Save the sheet as CSV"],
  ["\x1f\x8b", "compressed. Unpack it, or pipe it in with zcat and give - as the file"],
  ["\xff\xfe\0\0", "UTF-32. Save it as UTF-8"],
];

export function openFile(name: string, encoding?: string): File {
  const stats = name === "-" ? undefined : statSync(name, { throwIfNoEntry: false });
  if (name !== "-" && !stats) throw new RangeError(`There is no file ${JSON.stringify(resolve(name))}.`);
  if (stats?.isDirectory()) throw new TypeError(`${show(name)} is a folder. Name its files, as in folder/*.parquet.`);
  const bytes = stats?.isFile() ? undefined : readFileSync(name === "-" ? 0 : name);
  const file = { name, bytes, size: bytes?.length ?? stats!.size };
  if (file.size === 0) throw new RangeError(`${name === "-" ? "Standard input" : show(name)} is empty.`);

  const [head] = readBytes(file, 4096), start = head!.toString("latin1");
  const advice = UNREADABLE.find(([signature]) => start.startsWith(signature))?.[1];
  if (advice) throw new TypeError(`${show(name)} is ${advice}.`);
  const binary = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
  const marked = markedEncoding(start), chosen = marked ?? encoding ?? "utf-8";
  const text = new TextDecoder(chosen).decode(head).trimStart();
  const lines = /^\{\s*"/.test(text) || /\.(jsonl|ndjson)$/i.test(name);
  const format = binary ?? (/^\[\s*\{/.test(text) ? "json" : lines ? "json lines" : "csv");
  return { ...file, format, encoding: chosen, assumed: !marked && !encoding };
}

/** A byte-order mark, or the zero bytes that UTF-16 puts beside Latin letters. */
function markedEncoding(start: string): string | undefined {
  if (start.startsWith("\xef\xbb\xbf")) return "utf-8";
  if (start.startsWith("\xff\xfe") || start[1] === "\0" && start[0] !== "\0") return "utf-16le";
  if (start.startsWith("\xfe\xff") || start[0] === "\0" && start[1] !== "\0") return "utf-16be";
}

function* readBytes({ name, bytes }: Pick<File, "name" | "bytes">, size: number): Generator<Buffer> {
  if (bytes) {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    return;
  }
  const descriptor = openSync(name, "r"), buffer = Buffer.alloc(size);
  try {
    for (let read; (read = readSync(descriptor, buffer)) > 0;) yield buffer.subarray(0, read);
  } finally {
    closeSync(descriptor);
  }
}

export function wholeFile({ name, bytes }: File): Buffer {
  return bytes ?? readFileSync(name);
}

/** The file's text in pieces of whole lines, each ending in "\n" whatever the file's line ends are. */
export function* readText(file: File, pieceBytes = PIECE_BYTES): Generator<{ text: string; done: number }> {
  const decoder = new TextDecoder(file.encoding, { fatal: true });
  const decode = (bytes?: Buffer): string => {
    // Read as Windows-1252, a name that is UTF-8 in some rows would become two classes.
    if (file.assumed && file.encoding !== "utf-8" && UTF8_LETTER.test(bytes?.toString("latin1") ?? "")) {
      throw new TypeError(`${show(file.name)} is only partly valid UTF-8. Save it again as UTF-8, or pass --encoding.`);
    }
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      if (!file.assumed) throw new TypeError(`${show(file.name)} is not valid ${file.encoding}. Check --encoding.`);
      Object.assign(file, { encoding: "windows-1252" });
      throw new Restart();
    }
  };
  const unify = (text: string): string => text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
  let rest = "", read = 0;
  for (const bytes of readBytes(file, pieceBytes)) {
    const text = rest + decode(bytes);
    // A final "\r" may be the first half of "\r\n".
    const end = Math.max(text.lastIndexOf("\n"), text.slice(0, -1).lastIndexOf("\r")) + 1;
    read += bytes.length;
    if (read === file.size) rest = text;
    else {
      rest = text.slice(end);
      if (end > 0) yield { text: unify(text.slice(0, end)), done: read / file.size };
    }
  }
  yield { text: `${unify(rest + decode())}\n`, done: 1 };
}
