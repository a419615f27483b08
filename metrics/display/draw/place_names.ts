/** Finds room for the names of a scatter plot's points. */
import { textWidth } from "./measure.ts";

/** A named point, in pixels from the plot's top left corner. */
export interface Anchor {
  name: string;
  x: number;
  y: number;
}

/** From a point to the middle of its name, in pixels. */
export interface Offset {
  dx: number;
  dy: number;
}

interface Box {
  x: number;
  y: number;
  halfWidth: number;
  halfHeight: number;
}

function overlap(a: Box, b: Box): boolean {
  return Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;
}

/**
 * A place beside each point where its name covers no point and no other name, or undefined if there is none. Earlier
 * points choose first.
 */
export function placeNames(
  anchors: Anchor[],
  plot: { width: number; height: number; fontSize: number; radius: number },
): (Offset | undefined)[] {
  const { width, height, fontSize, radius } = plot;
  const taken: Box[] = anchors.map(({ x, y }) => ({ x, y, halfWidth: radius, halfHeight: radius }));
  return anchors.map(({ name, x, y }) => {
    const halfWidth = textWidth(name, fontSize) / 2 + 2;
    const halfHeight = 0.55 * fontSize;
    const across = halfWidth + radius + 1;
    const up = halfHeight + radius + 1;
    const boxAt = ({ dx, dy }: Offset): Box => ({ x: x + dx, y: y + dy, halfWidth, halfHeight });
    const isFree = (offset: Offset): boolean => {
      const box = boxAt(offset);
      const clearsAxes = box.x >= halfWidth && box.x + halfWidth <= width && box.y + halfHeight <= height;
      return clearsAxes && !taken.some((other) => overlap(box, other));
    };
    const shifts = [0, halfWidth - radius, radius - halfWidth];
    const aboveAndBelow = shifts.flatMap((dx) => [{ dx, dy: -up }, { dx, dy: up }]);
    const offset = [...aboveAndBelow, { dx: across, dy: 0 }, { dx: -across, dy: 0 }].find(isFree);
    if (offset) taken.push(boxAt(offset));
    return offset;
  });
}
