import type { Network } from '#lib/network';
import type { Complex } from '#lib/numerics';

/** The four fields of `*IDN?`. */
export interface AnalyserIdentity {
  readonly manufacturer: string;
  readonly model: string;
  readonly serialNumber: string;
  readonly firmware: string;
}

/** The serial number by which an emulator declares itself, so that its data is marked wherever it is reached. */
export const EMULATED_SERIAL_NUMBER = 'EMULATED';

export function isEmulator({ serialNumber }: Pick<AnalyserIdentity, 'serialNumber'>): boolean {
  return serialNumber === EMULATED_SERIAL_NUMBER;
}

/** A linear sweep. Frequencies are in Hz, and power in dBm. */
export interface SweepSettings {
  readonly start: number;
  readonly stop: number;
  readonly points: number;
  readonly ifBandwidth: number;
  readonly power: number;
  readonly averages: number;
}

/** As read back from the instrument. */
export interface AnalyserSettings extends SweepSettings {
  /** The instrument's own error correction; `unknown` where it cannot tell. */
  readonly correction: 'on' | 'interpolated' | 'off' | 'unknown';
  /** Ω */
  readonly referenceImpedance: number;
}

export interface ConfigureOptions {
  /**
   * For calibration on the host: the instrument's correction is switched off, never discarded, and on again at
   * hand-back. Where it cannot be, there is a warning, and `correction` says so.
   */
  readonly uncorrected?: boolean;
}

/** The match of the port that does not drive, by point. Ports 1 and 2 are the first two that were configured. */
export interface SwitchTerms {
  readonly frequencies: readonly number[];
  /** a2/b2, with port 1 driving. */
  readonly forward: readonly Complex[];
  /** a1/b1, with port 2 driving. */
  readonly reverse: readonly Complex[];
}

/** A connected vector network analyser. Every call ends within a deadline. */
export interface Analyser {
  readonly driver: string;
  readonly identity: AnalyserIdentity;
  /** Only the first column of S is measured. The rest are zeros, which must not be presented as data. */
  readonly forwardOnly: boolean;
  /** Prepares all S-parameters among `ports` (counted from 1), and switches RF on. It may be called again. */
  configure(settings: SweepSettings, ports: readonly number[], options?: ConfigureOptions): Promise<AnalyserSettings>;
  /** Data taken wholly after this call, with its ports in the configured order. Fails if the set-up has changed. */
  sweep(): Promise<Network>;
  /** Needs a thru between the ports. Only on analysers that give the ratios of their waves. */
  sweepSwitchTerms?(): Promise<SwitchTerms>;
  /**
   * After any failure: reconnects to the same instrument and sets it up as last configured. It fails unless the
   * settings come out as they did before. `close` still restores what the operator had.
   */
  recover(): Promise<void>;
  /** Switches RF off, hands the instrument back as it was found, and disconnects. Call it after a failure too. */
  close(): Promise<void>;
}
