/** The command line's flags, and their help. */

/** How a flag's text becomes a value. A "switch" takes none. */
export type Kind = "switch" | "text" | "number" | "numbers" | "label" | "labels";

export interface Flag {
  kind: Kind;
  /** What the help shows for its value. */
  value: string;
  help: string;
}

type Flags = Map<string, Flag>;

function flags(rows: Record<string, [kind: Kind, value: string, help: string]>): Flags {
  return new Map(Object.entries(rows).map(([name, [kind, value, help]]) => [name, { kind, value, help }]));
}

const COLUMN_FLAGS = flags({
  "references": ["text", "COL[,COL…]", "the true labels; several columns mean multilabel"],
  "predictions": ["text", "COL[,COL…]", "the predicted labels, or the scores; 'p_*' names every column that fits"],
  "references-file": ["text", "FILE", "read the references from this file or folder"],
  "id": ["text", "COL", "pair its rows with the predictions by this column, not by position"],
  "sample-weight": ["text", "COL", "a weight, or a count, for each row"],
  "cluster": ["text", "COL", "the patient, image or document of each row, for the intervals"],
  "no-cluster": ["switch", "", "take tokens or pixels as independent, not as clustered by their row"],
  "by": ["text", "COL[,COL…]", "also score each group"],
  "task": ["text", "TASK", "multiclass (the default for one label column), binary, multilabel or topk"],
});

/** Each is the option of the same name. */
export const OPTION_FLAGS = flags({
  "threshold": ["numbers", "T[,T…]|auto", "a score at or above this is positive (0.5)"],
  "pos-label": ["label", "LABEL", "the positive class of a binary task (1)"],
  "from-probas": ["switch", "", "multilabel predictions are scores"],
  "raw-scores": ["switch", "", "scores need not be in [0,1]"],
  "one-hot": ["switch", "", "each row of references has a single 1, at its class"],
  "no-one-hot": ["switch", "", "references that look one-hot are labels, one for each cell"],
  "class-axis": ["number", "N", "the axis of the scores that holds the classes (the last)"],
  "k": ["numbers", "K[,K…]", "score top-k"],
  "k-list": ["numbers", "K[,K…]", "the same, with the JSON keyed by k even for one"],
  "ties": ["text", "RULE", "top-k ties: first (the default), last or shared"],
  "classes": ["labels", "A,B…", "declare the classes, in the order of the score columns"],
  "num-classes": ["number", "K", "declare the classes 0..K-1"],
  "class-mask": ["labels", "A,B…", "score only these classes"],
  "ignore-index": ["labels", "A[,B…]", "skip the rows with these references"],
  "drop-nulls": ["switch", "", "drop the rows with an empty cell"],
  "zero-division": ["number", "X|NaN", "what an undefined rate scores (0)"],
  "adjusted": ["switch", "", "rescale so that chance is 0"],
  "definition": ["text", "NAME", "mean_recall (the default) or one_vs_rest"],
  "average": ["text", "NAME", "multilabel: macro (the default), weighted or micro"],
  "return-per-class": ["switch", "", "add each class's recall to the JSON"],
  "return-per-label": ["switch", "", "add each label's score to the JSON"],
  "return-support": ["switch", "", "add each class's support to the top-k JSON"],
  "level": ["number", "P", "the level of the intervals (0.95); adds the interval to the JSON"],
  "seed": ["number", "N", "seeds the multilabel interval (0)"],
  "weights-are": ["text", "KIND", "counts or importance, for the intervals"],
});

const FILE_FLAGS = flags({
  "no-header": ["switch", "", "the first line is a row, and the columns are 1, 2, 3…"],
  "separator": ["text", "CHAR|tab", "the field separator"],
  "quote": ["text", "double|none", "none, if quotes are just part of the text"],
  "encoding": ["text", "NAME", "the text encoding, such as shift_jis"],
  "decimal": ["text", "comma|point", "the decimal mark; the other one then groups thousands"],
  "null-values": ["text", "WORD[,WORD…]", "words that mean an empty cell, such as NA"],
  "text-labels": ["switch", "", "read labels as written, even those that look like numbers or lists"],
});

const OUTPUT_FLAGS = flags({
  "json": ["switch", "", "print just the metric's result"],
  "ranking": ["switch", "", "add average precision and ROC AUC to the JSON; the report has them anyway"],
  "plot": ["text", "OUT.svg", "write a chart of the classes, or with --by of the groups"],
  "help": ["switch", "", "show this"],
});

export const FLAGS: Flags = new Map([...COLUMN_FLAGS, ...OPTION_FLAGS, ...FILE_FLAGS, ...OUTPUT_FLAGS]);

export function helpText(): string {
  return [
    "Usage: deno task score FILE… --references COL --predictions COL[,COL…] [flags]\n" +
    "       deno task score FILE… --references-file FILE [--id COL] [flags]",
    "Scores the predictions in CSV, TSV, JSON, JSON Lines, Parquet, Arrow or NumPy files, plain or in gzip.\n" +
    "FILE may be a folder of parts, or - for standard input. A file with one column needs no flag to name it.",
    helpSection("Columns and task:", COLUMN_FLAGS),
    helpSection("Scoring:", OPTION_FLAGS),
    helpSection("Text files (detected unless given):", FILE_FLAGS),
    helpSection("Output:", OUTPUT_FLAGS),
  ].join("\n\n");
}

function helpSection(title: string, section: Flags): string {
  const lines = Array.from(section, ([name, { value, help }]) => `  ${`--${name} ${value}`.padEnd(28)}${help}`);
  return [title, ...lines].join("\n");
}
