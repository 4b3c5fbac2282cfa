import type { Manifest, MeasurementEvent, Traffic } from '#lib/bench';
import type { Finding } from '#lib/comparison';
import type { SolveOptions } from '#lib/design';
import type { Operator } from '#lib/instruments';
import type { PlanFiles } from '../plans/plans.service.js';

export interface RunFiles extends PlanFiles {
  /** A run's folder, whose missing states are measured into it in place of a new run. */
  readonly resume?: string;
}

export interface RunRequest extends RunFiles {
  /** The run's folder is made inside this one. */
  readonly parentFolder: string;
  /** Its serial. A run that is resumed keeps its own. */
  readonly prototype?: string;
  /** For controls that are set by hand. */
  readonly operator?: Operator;
  /** Hears what goes into the transcript. */
  readonly onTraffic?: Traffic;
  readonly solveOptions?: Omit<SolveOptions, 'signal' | 'onProgress'>;
  /** Interrupts the run. The stream still tells how it ended. */
  readonly signal?: AbortSignal;
}

export interface RunResult {
  readonly kind: 'result';
  readonly folder: string;
  readonly manifest: Manifest;
  readonly designFile: string;
  /** Absent when the measurement or the simulation did not finish. */
  readonly report?: string;
  readonly findings?: readonly Finding[];
  /** Why there is no report. */
  readonly failure?: string;
}

/** `result` comes last. A run that never reached its first state ends with an error instead, and leaves no folder. */
export type RunEvent = MeasurementEvent | { readonly kind: 'progress'; readonly message: string } | RunResult;
