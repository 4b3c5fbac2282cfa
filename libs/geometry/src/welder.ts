import { vector3, type Vector3 } from '#lib/numerics';

/** Cells this many tolerances wide, so that a search looks in one or two along each axis. */
const CELL_WIDTH = 16;

/** Numbers points, giving those within `tolerance` of an earlier one its number. */
export class Welder {
  readonly points: Vector3[] = [];
  private readonly cells = new Map<number, number[]>();

  constructor(private readonly tolerance: number) {}

  add(point: Vector3): number {
    const [xs, ys, zs] = point.map(
      (value) => new Set([this.cellOf(value - this.tolerance), this.cellOf(value + this.tolerance)]),
    );
    for (const x of xs) {
      for (const y of ys) {
        for (const z of zs) {
          const match = this.cells
            .get(hash(x, y, z))
            ?.find((index) => vector3.distance(this.points[index], point) <= this.tolerance);
          if (match !== undefined) return match;
        }
      }
    }
    const key = hash(this.cellOf(point[0]), this.cellOf(point[1]), this.cellOf(point[2]));
    const cell = this.cells.get(key) ?? [];
    this.cells.set(key, cell);
    cell.push(this.points.length);
    return this.points.push(point) - 1;
  }

  private cellOf(coordinate: number): number {
    return Math.round(coordinate / (CELL_WIDTH * this.tolerance));
  }
}

function hash(x: number, y: number, z: number): number {
  return Math.imul(x, 73856093) ^ Math.imul(y, 19349663) ^ Math.imul(z, 83492791);
}
