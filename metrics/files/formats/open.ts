/** Opens a file of any format as a sheet. */
import type { File } from "../file.ts";
import type { FileOptions } from "../options.ts";
import type { Sheet, Sought } from "../sheet.ts";
import { openCsv } from "./csv.ts";
import { openFrame } from "./frames.ts";
import { openJson } from "./json.ts";
import { openNumpy } from "./numpy.ts";

export function openSheet(file: File, sought: Sought, options: FileOptions): Sheet {
  switch (file.format) {
    case "csv":
      return openCsv(file, sought, options);
    case "json":
      return openJson(file, sought, options);
    case "npy":
    case "npz":
      return openNumpy(file);
    default:
      return openFrame(file);
  }
}
