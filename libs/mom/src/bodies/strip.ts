import { allocate, multiply, scale, zeros, type Complex, type ComplexParts } from '#lib/numerics';
import { kernels } from '../kernels.js';
import { stripLength } from '../reactance.js';
import type { BodyOperator, Region } from './operator.js';

/** Where each mean's rows begin in a strip; see ../../assembly/region-fill.ts. */
export const ROWS = { currents: 0, charges: 9, curls: 18, imaginary: 27 };

export interface Fill {
  readonly operator: BodyOperator;
  readonly size: number;
  readonly target: ComplexParts;
  readonly region: Region;
  /** Leaves out the region's resistance. */
  readonly reactive?: boolean;
}

/** A test triangle's near sources, and the addresses of their corrections. Those of the kernel may be left out, as 0. */
interface NearSources {
  readonly sources: number;
  readonly count: number;
  readonly corrections: number;
  readonly ofCurls: number;
}

/** One thread's room for the interactions of a test triangle, and the means to add them to the matrix. */
export class Strip {
  private readonly address: number;
  private readonly step: number;
  private readonly scratch: number = allocate(8 * 256);

  /** `wavenumber` is that of the region, times the radius. */
  constructor(
    private readonly fill: Fill,
    private readonly wavenumber: Complex,
  ) {
    ({ address: this.address, columnStep: this.step } = zeros(stripLength(fill.operator.reactance.surface), 54));
  }

  /** Half of each pair with the triangles up to this one, the other half being its transpose. */
  integrateHalf(triangle: number, near: NearSources): void {
    this.integrate(triangle, triangle + 1, false, near);
    kernels().halveRegionStrip(this.address, this.step, triangle);
  }

  /** With every triangle, and the curls turned by this one's normal. */
  integrateTurned(triangle: number, near: NearSources): void {
    this.integrate(triangle, this.fill.operator.reactance.surface.triangles, true, near);
  }

  /** Adds `factor` times a mean, for one test corner, to a column: that of the functions from `first` to `end`, at `offset` rows on. */
  add(mean: number, corner: number, factor: Complex, column: number, [first, end, offset]: readonly number[]): void {
    const { target, operator, reactive } = this.fill;
    const terms = [
      [target.im, 0, factor.im],
      [target.im, ROWS.imaginary, factor.re],
      [target.re, 0, reactive ? 0 : factor.re],
      [target.re, ROWS.imaginary, reactive ? 0 : -factor.im],
    ] as const;
    for (const [matrix, part, weight] of terms) {
      if (weight === 0 || end <= first) continue;
      const rows = this.address + (part + mean + 3 * corner) * this.step;
      kernels().addStripToColumn(
        matrix.address + column * matrix.columnStep + 8 * (first + offset),
        rows,
        operator.reactance.halves + 8 * first,
        end - first,
        weight,
      );
    }
  }

  private integrate(triangle: number, sourceCount: number, turned: boolean, near: NearSources): void {
    const { address, step, scratch, wavenumber: k } = this;
    const { surface, sources, rule } = this.fill.operator.reactance;
    const { signs } = this.fill.region;
    const { re, im } = scale(multiply(k, k), -0.5);
    const { correctRegionStrip, fillRegionStrip } = kernels();
    fillRegionStrip(
      address,
      step,
      surface.records,
      triangle,
      sources,
      sourceCount,
      signs,
      rule,
      k.re,
      -k.im,
      turned,
      scratch,
    );
    correctRegionStrip(address, step, near.sources, near.count, signs, near.corrections, near.ofCurls, re, im);
  }
}
