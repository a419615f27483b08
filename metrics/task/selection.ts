/** `class_mask` and `labels`: which classes are scored, and in what order. */
import type { ClassName, Counts } from "../count/counts.ts";
import { classFinder } from "../table/labels.ts";
import { show, showList } from "../messages/show.ts";
import type { Settings } from "../options/settings.ts";

export interface Selection {
  /** Each selected class with its position among all classes, or -1 for an absent one that `labels` names. */
  chosen: { label: ClassName; position: number }[];
  /** The entries of `class_mask` that are not classes. */
  unknown: ClassName[];
}

export function selectClasses(
  { classes, indexed, kind }: Pick<Counts, "classes" | "indexed" | "kind">,
  { class_mask, labels }: Settings,
): Selection {
  const wanted = labels ?? class_mask;
  if (!wanted) return { chosen: classes.map((label, position) => ({ label, position })), unknown: [] };
  const find = classFinder(classes, indexed), chosen = new Map<ClassName, number>(), unknown: ClassName[] = [];
  for (const entry of wanted) {
    const position = find(entry);
    if (position >= 0) chosen.set(classes[position]!, position);
    else if (!labels) unknown.push(entry);
    else if (kind === "multilabel" || (typeof entry === "string") !== (typeof classes[0] === "string")) {
      const Fault = kind === "multilabel" ? RangeError : TypeError;
      throw new Fault(`\`labels\` holds ${show(entry)}, which cannot be one of the classes ${showList(classes)}.`);
    } else chosen.set(entry, -1);
  }
  return { chosen: Array.from(chosen, ([label, position]) => ({ label, position })), unknown };
}
