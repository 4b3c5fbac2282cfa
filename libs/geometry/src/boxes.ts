import { vector3, type Vector3 } from '#lib/numerics';

export interface Box {
  readonly low: Vector3;
  readonly high: Vector3;
}

export function boxAround(points: readonly Vector3[], margin: number = 0): Box {
  const low: [number, number, number] = [Infinity, Infinity, Infinity];
  const high: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], point[axis] - margin);
      high[axis] = Math.max(high[axis], point[axis] + margin);
    }
  }
  return { low, high };
}

export function diagonalOf({ low, high }: Box): number {
  return vector3.distance(low, high);
}

export function boxesMeet(a: Box, b: Box): boolean {
  return (
    a.low[0] <= b.high[0] &&
    b.low[0] <= a.high[0] &&
    a.low[1] <= b.high[1] &&
    b.low[1] <= a.high[1] &&
    a.low[2] <= b.high[2] &&
    b.low[2] <= a.high[2]
  );
}

/** How far the point is from the nearest wall; negative outside. */
export function depthIn({ low, high }: Box, [x, y, z]: Vector3): number {
  return Math.min(x - low[0], high[0] - x, y - low[1], high[1] - y, z - low[2], high[2] - z);
}

interface Branch {
  readonly box: Box;
  readonly members: readonly number[];
  readonly halves: readonly Branch[];
}

const LEAF_SIZE = 8;

/** A bounding-volume hierarchy: finds which of many boxes meet another. */
export class BoxTree {
  private readonly root: Branch;

  constructor(private readonly boxes: readonly Box[]) {
    this.root = this.grow(boxes.map((_, index) => index));
  }

  /** In rising order. */
  meeting(box: Box): number[] {
    const found: number[] = [];
    const pending = [this.root];
    for (let branch = pending.pop(); branch !== undefined; branch = pending.pop()) {
      if (!boxesMeet(branch.box, box)) continue;
      for (const half of branch.halves) pending.push(half);
      for (const member of branch.members) if (boxesMeet(this.boxes[member], box)) found.push(member);
    }
    return found.sort((a, b) => a - b);
  }

  /** The least `valueOf` any member, up to `ceiling`. No member within a box has less than `floorOf` that box. */
  least(valueOf: (member: number) => number, floorOf: (box: Box) => number, ceiling: number): number {
    const search = ({ members, halves }: Branch): void => {
      for (const member of members) ceiling = Math.min(ceiling, valueOf(member));
      const floors = halves.map(({ box }) => floorOf(box));
      for (const half of floors[0] <= floors[1] ? [0, 1] : [1, 0]) if (floors[half] < ceiling) search(halves[half]);
    };
    search(this.root);
    return ceiling;
  }

  /** Every two boxes that meet, once, the lower number first. */
  *pairs(): Generator<[number, number]> {
    for (const [second, box] of this.boxes.entries()) {
      for (const first of this.meeting(box)) if (first < second) yield [first, second];
    }
  }

  private grow(members: number[]): Branch {
    const { boxes } = this;
    if (members.length <= LEAF_SIZE) {
      return {
        box: boxAround(members.flatMap((member) => [boxes[member].low, boxes[member].high])),
        members,
        halves: [],
      };
    }
    const spread = boxAround(members.map((member) => boxes[member].low));
    const widths = vector3.subtract(spread.high, spread.low);
    const axis = widths.indexOf(Math.max(...widths));
    members.sort((a, b) => boxes[a].low[axis] - boxes[b].low[axis]);
    const halves = [members.slice(0, members.length >> 1), members.slice(members.length >> 1)].map((half) =>
      this.grow(half),
    );
    return { box: boxAround(halves.flatMap(({ box }) => [box.low, box.high])), members: [], halves };
  }
}
