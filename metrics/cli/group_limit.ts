/** The limit on the groups of --by, which is checked before any of a piece's groups is counted. */
import type { Group } from "../batch/groups.ts";
import { showList } from "../messages/show.ts";

const MOST_GROUPS = 100_000;
/** With fewer groups than this, one row for each may well be meant. */
const FEWEST_LIKE_IDS = 100;

export class GroupLimit {
  readonly #met = new Set<string>();

  check(groups: Group[], by: string[]): void {
    for (const { id } of groups) {
      if (this.#met.add(id).size <= MOST_GROUPS) continue;
      const most = MOST_GROUPS.toLocaleString("en-US");
      throw new RangeError(`The number of groups of --by is past the limit of ${most}. ${idHint(by)}`);
    }
  }

  notes(by: string[], rows: number): string[] {
    const groups = this.#met.size;
    const looksLikeId = groups >= FEWEST_LIKE_IDS && groups > 0.9 * rows;
    return looksLikeId ? [`Nearly every group has one row. ${idHint(by)}`] : [];
  }
}

function idHint(by: string[]): string {
  return `If ${
    showList(by)
  } is an id, leave out --by, or name a column that many rows share, such as a fold or a site.`;
}
