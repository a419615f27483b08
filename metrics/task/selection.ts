/** `class_mask` and `labels`: which classes are scored, and in what order. */
import type { ClassName, Counts } from "../count/counts.ts";
import { show, showList } from "../messages/show.ts";
import type { Settings } from "../options/settings.ts";
import { areText, classFinder } from "../table/labels.ts";

export interface Selection {
  /** Each selected class with its position among all classes, or -1 for an absent one that `labels` names. */
  chosen: { label: ClassName; position: number }[];
  /** The entries of `class_mask` that are not classes. */
  unknown: ClassName[];
}

type Choices = Pick<Counts, "kind" | "classes" | "declared" | "indexed">;

export function selectClasses(choices: Choices, { class_mask, labels }: Settings): Selection {
  const { classes, indexed } = choices;
  const wanted = labels ?? class_mask;
  if (!wanted) return { chosen: classes.map((label, position) => ({ label, position })), unknown: [] };
  const find = classFinder(classes, indexed);
  const chosen = new Map<ClassName, number>();
  const unknown: ClassName[] = [];
  for (const entry of wanted) {
    const position = find(entry);
    if (position < 0 && labels) checkAbsentLabel(entry, choices);
    if (position >= 0 || labels) chosen.set(classes[position] ?? entry, position);
    else unknown.push(entry);
  }
  return { chosen: Array.from(chosen, ([label, position]) => ({ label, position })), unknown };
}

/** `labels` may name a class that no row has, but not a column that the matrix lacks, nor a label of another type. */
function checkAbsentLabel(label: ClassName, { kind, classes, declared }: Choices): void {
  const isMissingColumn = kind === "multilabel" && declared;
  const isMistyped = classes.length > 0 && (typeof label === "string") !== areText(classes);
  if (!isMissingColumn && !isMistyped) return;
  const Refusal = isMissingColumn ? RangeError : TypeError;
  throw new Refusal(`\`labels\` holds ${show(label)}, which cannot be one of the classes ${showList(classes)}.`);
}
