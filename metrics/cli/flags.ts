/** Parses the arguments, and turns flags into a metric's options. */
import { parseArgs } from "node:util";
import { nearest } from "../messages/nearest.ts";
import { show } from "../messages/show.ts";
import { FLAGS, type Kind, OPTION_FLAGS } from "./flag_list.ts";

/** The text of each flag that is given, by its name. A switch has "true". */
export type Given = ReadonlyMap<string, string>;

export const TWO_FILES = "For two files, give PREDICTIONS_FILE --references-file LABELS_FILE.";

export function parseFlags(args: string[]): { paths: string[]; given: Given } {
  const types = Array.from(FLAGS, ([name, { kind }]) => [name, { type: kind === "switch" ? "boolean" : "string" }]);
  const options = { ...Object.fromEntries(types), help: { type: "boolean", short: "h" } };
  // Not strict, which would refuse `--ignore-index -100`; the checks below say more.
  const { tokens = [] } = parseArgs({ args, options, strict: false, tokens: true });
  const paths: string[] = [];
  const given = new Map<string, string>();
  for (const token of tokens) {
    if (token.kind === "positional") paths.push(token.value);
    if (token.kind !== "option") continue;
    checkFlag(token);
    if (given.has(token.name)) {
      throw new TypeError(`--${token.name} is given twice. Give it once, with commas between its values.`);
    }
    given.set(token.name, token.value ?? "true");
  }
  return { paths, given };
}

function checkFlag({ name, rawName, value }: { name: string; rawName: string; value?: string }): void {
  const flag = FLAGS.get(name);
  if (!flag) {
    const meant = nearest(name, [...FLAGS.keys()]);
    const meansFile = /^(predictions?|preds|scores|labels|truth)[-_]file$|^labels$/.test(name);
    const advice = meansFile ? `${TWO_FILES} ` : meant ? `Did you mean --${meant}? ` : "";
    throw new TypeError(`There is no flag ${show(rawName)}. ${advice}See --help.`);
  }
  const isSwitch = flag.kind === "switch";
  if (isSwitch && value !== undefined) throw new TypeError(`--${name} takes no value. Give it or leave it out.`);
  const lacksValue = !value || value.startsWith("--");
  if (!isSwitch && lacksValue) throw new TypeError(`--${name} needs a value: ${flag.value}.`);
}

/** The entries of a list. One that holds a comma goes in double quotes. */
export function splitList(text = ""): string[] {
  return Array.from(text.matchAll(/\s*"([^"]*)"\s*|[^,]+/g), ([whole, quoted]) => quoted ?? whole.trim());
}

/** The options that the flags give. `toLabel` types a label as the file's labels are typed. */
export function readOptions(given: Given, toLabel: (text: string) => unknown): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  for (const [name, text] of given) {
    const kind = OPTION_FLAGS.get(name)?.kind;
    if (!kind) continue;
    const isNegated = name.startsWith("no-");
    const option = (isNegated ? name.slice("no-".length) : name).replaceAll("-", "_");
    if (option in options) throw new TypeError(`--${name} contradicts another flag. Give one of the two.`);
    options[option] = isNegated ? false : readValue(kind, text, toLabel);
  }
  const { k, k_list, ...others } = options;
  if (k_list !== undefined) return { ...options, k_list: [k_list].flat() };
  return Array.isArray(k) ? { ...others, k_list: k } : options;
}

function readValue(kind: Kind, text: string, toLabel: (text: string) => unknown): unknown {
  switch (kind) {
    case "switch":
      return true;
    case "text":
      return text;
    case "number":
      return toNumber(text);
    case "numbers": {
      const numbers = splitList(text).map(toNumber);
      return numbers.length === 1 ? numbers[0] : numbers;
    }
    case "label":
      return toLabel(text);
    case "labels":
      return splitList(text).map(toLabel);
  }
}

/** A word goes through as it is, for the option's own check to accept or explain. */
function toNumber(word: string): number | string {
  if (/^nan$/i.test(word)) return NaN;
  return Number.isNaN(Number(word)) ? word : Number(word);
}
