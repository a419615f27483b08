/** Rewords the library's messages for the command line. */
import { capitalise } from "../messages/show.ts";
import { FLAGS } from "./flag_list.ts";

/** An option in backticks, with or without a value; or text in double quotes, which is the user's and stays. */
const OPTION_OR_QUOTED = /`(\w+)(?:: ([^`]+))?`|"(?:[^"\\]|\\.)*"/g;

const TAGS_ADVICE = 'write lists of labels as text, such as ["0", "2"]';

/** Advice that names a function, and what does the same on the command line. */
const FUNCTION_ADVICE: [library: string, commandLine: string][] = [
  ["call `balancedAccuracy` with", "pass"],
  ["use `balancedAccuracyMultilabel`", "pass --task multilabel"],
  ["use `balancedAccuracy`", "pass --task multiclass"],
  ["for lists of labels see `toIndicators`", `or else ${TAGS_ADVICE}`],
  ["Turn lists of labels into 0/1 rows with `toIndicators`", capitalise(TAGS_ADVICE)],
];

/** A message with its options and functions written as flags. */
export function withFlagNames(message: string): string {
  const reworded = FUNCTION_ADVICE.reduce((text, [from, to]) => text.replaceAll(from, to), message);
  return reworded.replace(OPTION_OR_QUOTED, (whole, option?: string, value?: string) => {
    if (option === undefined) return whole;
    const name = (value === "false" ? `no-${option}` : option).replaceAll("_", "-");
    if (!FLAGS.has(name)) return whole;
    const isSwitch = value === undefined || value === "true" || value === "false";
    return isSwitch ? `--${name}` : `--${name} ${flagValue(value)}`;
  });
}

/** `"binary"` becomes binary, and `[1, 2]` becomes 1,2. */
function flagValue(value: string): string {
  return value.replace(/^\[|\]$/g, "").replaceAll(", ", ",").replace(/"([\w.-]+)"/g, "$1");
}
