import { linearGrid } from '#lib/numerics';
import type { AnalyserIdentity, AnalyserSettings } from './analyser.js';
import { Driver, type Request, type Traces } from './driver.js';
import { Patience } from './patience.js';
import type { SerialLink } from './serial-link.js';

/** S11 and S21 are re, im by point. */
export interface Segment {
  readonly frequencies: readonly number[];
  readonly s11: readonly number[];
  readonly s21: readonly number[];
}

/** A NanoVNA: it drives port 1 only, and takes a long sweep in pieces. */
export abstract class SegmentedDriver extends Driver {
  override readonly forwardOnly: boolean = true;
  protected override readonly mostPorts: number = 2;
  protected override readonly averagesOnHost: boolean = true;
  protected abstract readonly mostSegmentPoints: number;
  /** s, the wait for a segment that has not ended. */
  protected unfinished: number = 0;
  private readonly patience = new Patience();

  constructor(
    protected readonly link: SerialLink,
    identity: AnalyserIdentity,
  ) {
    super(link.resource.name, identity, link.options);
  }

  /** `wanted` is in whole hertz, and `seconds` is the time that it may take. */
  protected abstract scan(wanted: readonly number[], seconds: number, request: Request): Promise<Segment>;

  /** s a point, with a wide margin. */
  protected abstract pointTime(settings: AnalyserSettings): number;

  protected async acquire(request: Request, settings: AnalyserSettings): Promise<Traces> {
    const grid = linearGrid(settings.start, settings.stop, settings.points).map(Math.round);
    // Of equal length, so that the last is never a single point.
    const count = Math.ceil(grid.length / this.mostSegmentPoints);
    const edge = (index: number): number => Math.round((index * grid.length) / count);
    const segments: Segment[] = [];
    for (let index = 0; index < count; index++) {
      segments.push(await this.timedScan(grid.slice(edge(index), edge(index + 1)), request, settings));
    }
    const frequencies = segments.flatMap((segment) => segment.frequencies);
    if (frequencies.some((frequency, at) => at > 0 && frequency <= frequencies[at - 1])) {
      throw this.error('cannot space its points so closely. Ask for fewer');
    }
    const trace = (name: 's11' | 's21'): Float64Array =>
      this.checkTrace(Float64Array.from(segments.flatMap((segment) => segment[name])), name.toUpperCase(), frequencies);
    const filler = (): Float64Array => new Float64Array(2 * frequencies.length);
    return {
      frequencies,
      traces: request.ports.length === 1 ? [trace('s11')] : [trace('s11'), filler(), trace('s21'), filler()],
    };
  }

  private async timedScan(wanted: readonly number[], request: Request, settings: AnalyserSettings): Promise<Segment> {
    const seconds = this.patience.allow(wanted.length * this.pointTime(settings) + this.options.timeout);
    const began = performance.now();
    this.unfinished = seconds;
    try {
      const segment = await this.scan(wanted, seconds, request);
      this.unfinished = 0;
      return segment;
    } finally {
      this.patience.noteWait(began, seconds);
    }
  }
}
