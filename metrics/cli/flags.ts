/** The command line's flags: their help, and how they become a metric's options. */
import { parseArgs } from "node:util";
import { nearest } from "../messages/nearest.ts";
import { show } from "../messages/show.ts";

type Kind = "flag" | "text" | "number" | "numbers" | "label" | "labels";
type Flags = Record<string, [kind: Kind, value: string, help: string]>;

const COLUMN_FLAGS: Flags = {
  "references": ["text", "COL[,COL…]", "the true labels; several columns mean multilabel"],
  "predictions": ["text", "COL[,COL…]", "the predicted labels, or the scores"],
  "sample-weight": ["text", "COL", "a weight, or a count, for each row"],
  "by": ["text", "COL[,COL…]", "also score each group"],
  "task": ["text", "TASK", "multiclass (the default for one label column), binary, multilabel or topk"],
};

/** Each is the option of the same name. */
const OPTION_FLAGS: Flags = {
  "threshold": ["numbers", "T[,T…]|auto", "a score at or above this is positive (0.5)"],
  "pos-label": ["label", "LABEL", "the positive class of a binary task (1)"],
  "from-probas": ["flag", "", "multilabel predictions are scores"],
  "raw-scores": ["flag", "", "scores need not be in [0,1]"],
  "k": ["numbers", "K[,K…]", "score top-k"],
  "k-list": ["numbers", "K[,K…]", "the same, with the JSON keyed by k even for one"],
  "ties": ["text", "RULE", "top-k ties: first (the default), last or shared"],
  "classes": ["labels", "A,B…", "declare the classes, in the order of the score columns"],
  "num-classes": ["number", "K", "declare the classes 0..K-1"],
  "class-mask": ["labels", "A,B…", "score only these classes"],
  "ignore-index": ["label", "LABEL", "skip the rows with this reference"],
  "drop-nulls": ["flag", "", "drop the rows with an empty cell"],
  "zero-division": ["number", "X|NaN", "what an undefined rate scores (0)"],
  "adjusted": ["flag", "", "rescale so that chance is 0"],
  "definition": ["text", "NAME", "mean_recall (the default) or one_vs_rest"],
  "average": ["text", "NAME", "multilabel: macro (the default), weighted or micro"],
  "return-per-class": ["flag", "", "add each class's recall to the JSON"],
  "return-per-label": ["flag", "", "add each label's score to the JSON"],
  "return-support": ["flag", "", "add each class's support to the top-k JSON"],
  "level": ["number", "P", "the level of the intervals (0.95)"],
  "seed": ["number", "N", "seeds the multilabel interval (0)"],
  "weights-are": ["text", "KIND", "counts or importance, for the intervals"],
};

const FILE_FLAGS: Flags = {
  "separator": ["text", "CHAR|tab", "the field separator"],
  "encoding": ["text", "NAME", "the text encoding, such as shift_jis"],
  "decimal": ["text", "comma|point", "the decimal mark; the other one then groups thousands"],
  "null-values": ["text", "WORD[,WORD…]", "words that mean an empty cell, such as NA"],
  "text-labels": ["flag", "", "read labels as written, even those that look like numbers"],
};

const OUTPUT_FLAGS: Flags = {
  "json": ["flag", "", "print just the metric's result"],
  "plot": ["text", "OUT.svg", "write a chart of the classes, or with --by of the groups"],
  "help": ["flag", "", "show this"],
};

const ALL: Flags = { ...COLUMN_FLAGS, ...OPTION_FLAGS, ...FILE_FLAGS, ...OUTPUT_FLAGS };

export type Values = Record<string, string | undefined>;

export function helpText(): string {
  const section = (title: string, flags: Flags): string =>
    [title, ...Object.entries(flags).map(([name, [, value, help]]) => `  ${`--${name} ${value}`.padEnd(28)}${help}`)]
      .join("\n");
  return [
    "Usage: deno task score FILE… --references COL --predictions COL[,COL…] [flags]",
    "Scores the predictions in CSV, TSV, JSON Lines, Parquet or Arrow files. FILE may be - for standard input.",
    section("Columns and task:", COLUMN_FLAGS),
    section("Scoring:", OPTION_FLAGS),
    section("Text files (detected unless given):", FILE_FLAGS),
    section("Output:", OUTPUT_FLAGS),
  ].join("\n\n");
}

/** The files, and each given flag's text ("true" for one that takes none). */
export function parseFlags(args: string[]): { files: string[]; values: Values } {
  const options = Object.fromEntries(
    Object.entries(ALL).map(([name, [kind]]) => [name, { type: kind === "flag" ? "boolean" : "string" } as const]),
  );
  // Not strict, which would refuse `--ignore-index -100`; the checks below say more.
  const { tokens } = parseArgs({
    args,
    options: { ...options, help: { type: "boolean", short: "h" } },
    strict: false,
    tokens: true,
  });
  const files: string[] = [], values: Values = {};
  for (const token of tokens) {
    if (token.kind === "positional") files.push(token.value);
    if (token.kind !== "option") continue;
    const { name, rawName, value } = token;
    if (!Object.hasOwn(ALL, name)) {
      const meant = nearest(name, Object.keys(ALL));
      throw new TypeError(`There is no flag ${show(rawName)}.${meant ? ` Did you mean --${meant}?` : ""} See --help.`);
    }
    const [kind, wanted] = ALL[name]!;
    if (name in values) throw new TypeError(`--${name} is given twice. Give it once, with commas between its values.`);
    if (kind === "flag" && value !== undefined) {
      throw new TypeError(`--${name} takes no value. Give it or leave it out.`);
    }
    if (kind !== "flag" && (!value || value.startsWith("--"))) {
      throw new TypeError(`--${name} needs a value: ${wanted}.`);
    }
    values[name] = value ?? "true";
  }
  return { files, values };
}

/** The entries of a list. One that holds a comma goes in double quotes. */
export function splitList(text: string | undefined): string[] {
  return Array.from(text?.matchAll(/\s*"([^"]*)"\s*|[^,]+/g) ?? [], ([whole, quoted]) => quoted ?? whole.trim());
}

/** The options that the flags give. `toLabel` types a label as the file's labels are typed. */
export function readOptions(values: Values, toLabel: (text: string) => unknown): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  for (const [name, [kind]] of Object.entries(OPTION_FLAGS)) {
    const text = values[name];
    if (text === undefined) continue;
    // A word goes through as it is, for the option's own check to accept or explain.
    const toNumber = (word: string): unknown => /^nan$/i.test(word) ? NaN : Number.isNaN(+word) ? word : +word;
    const numbers = splitList(text).map(toNumber);
    options[name.replaceAll("-", "_")] = {
      flag: true,
      text,
      number: toNumber(text),
      numbers: numbers.length === 1 && name !== "k-list" ? numbers[0] : numbers,
      label: toLabel(text),
      labels: splitList(text).map(toLabel),
    }[kind];
  }
  const { k, ...rest } = options;
  return Array.isArray(k) && !options.k_list ? { ...rest, k_list: k } : options;
}

/** A message of the library with its options written as flags. Quoted text is the user's, and stays. */
export function withFlagNames(message: string): string {
  return message.replace(
    /`(\w+)(?:: (?:true|"(\w+)"))?`|"(?:[^"\\]|\\.)*"/g,
    (whole, option?: string, value?: string) => {
      const name = option?.replaceAll("_", "-");
      return name && Object.hasOwn(ALL, name) ? `--${name}${value ? ` ${value}` : ""}` : whole;
    },
  );
}
