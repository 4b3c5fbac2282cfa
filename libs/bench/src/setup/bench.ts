import { isEmulator, type AnalyserIdentity, type BoardAddress } from '#lib/instruments';
import type { Resource } from '#lib/scpi';
import type { BenchOperator } from '../sequence/hookup.js';
import type { BoardDescription } from './boards/board-description.js';
import type { CorrectionSetup } from './correction-setup.js';

/** s */
export const DEFAULT_TIMEOUTS = { analyser: 5, board: 8 } as const;

export interface Recovery {
  /** How often one state is tried again after a fault. */
  readonly retries: number;
  /** s, before the first retry. It doubles with each further one. */
  readonly pause: number;
}

export const DEFAULT_RECOVERY: Recovery = { retries: 3, pause: 1 };

/** s, between two retries. */
export const LONGEST_PAUSE = 60;

export interface AnalyserConnection {
  readonly resource: Resource;
  readonly channel: number;
  /** The analyser's port, counted from 1, for each port of the design. */
  readonly ports: readonly number[];
  /** s */
  readonly timeout: number;
}

export interface Board {
  readonly name: string;
  readonly description: BoardDescription;
}

export interface BoardConnection extends Board {
  readonly address: BoardAddress;
  /** s */
  readonly timeout: number;
}

/** Where the instruments are reached, be they hardware or emulators that have been started. */
export interface Connections {
  readonly analyser: AnalyserConnection;
  readonly boards: readonly BoardConnection[];
  readonly recovery: Recovery;
  /** An emulated one, who connects standards and fits the cap in place of a person. */
  readonly operator?: BenchOperator;
}

export interface HardwareBench extends Connections {
  readonly kind: 'hardware';
  readonly name: string;
  readonly file: string;
  readonly correction?: CorrectionSetup;
}

export interface VirtualBench {
  readonly kind: 'virtual';
  readonly name: string;
  readonly file?: string;
  readonly seed: number;
  /** False: its analyser has no correction of its own. */
  readonly corrected?: boolean;
  readonly correction?: CorrectionSetup;
  readonly boards: readonly Board[];
}

export type Bench = HardwareBench | VirtualBench;

/** A bench file of hardware can lead to an emulator too, which shows once its analyser has answered. */
export function isEmulatedBench(bench: Pick<Bench, 'kind'>, analyser: AnalyserIdentity): boolean {
  return bench.kind === 'virtual' || isEmulator(analyser);
}

/** The analyser's port, counted from 1, for each of a design's `count`. */
export function analyserPortsOf(bench: Bench, count: number): readonly number[] {
  return bench.kind === 'hardware' ? bench.analyser.ports : Array.from({ length: count }, (_, at) => at + 1);
}
