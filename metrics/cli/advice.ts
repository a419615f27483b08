/** Rewords the library's messages for the command line. */
import { FLAGS } from "./flag_list.ts";

/** An option in backticks, with or without a value; or text in double quotes, which is the user's and stays. */
const OPTION_OR_QUOTED = /`(\w+)(?:: ([^`]+))?`|"(?:[^"\\]|\\.)*"/g;

/** A message with its options written as flags. */
export function withFlagNames(message: string): string {
  return message.replace(OPTION_OR_QUOTED, (whole, option?: string, value?: string) => {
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
