import { checkCalibration, prepareCorrection, prepareDeembedding, type IntendedUse } from '#lib/calibration';
import { InputError, type Warn } from '#lib/core';
import { isEmulator } from '#lib/instruments';
import type { AnalyserIdentity, AnalyserSettings, SweepSettings } from '#lib/instruments';
import { sameFrequency, type Network } from '#lib/network';
import { linearGrid } from '#lib/numerics';
import type { HostCorrection, LoadedCalibration } from './host-correction.js';

/** What is known so far of the sweeps to be corrected. What is left out is not checked. */
export interface Circumstances {
  /** The analyser's, counted from 1. Left out: the calibration's. */
  readonly ports?: readonly number[];
  readonly sweep?: SweepSettings & Partial<AnalyserSettings>;
  readonly identity?: AnalyserIdentity;
  /** Follows from `identity` where that is known. */
  readonly emulated?: boolean;
}

/** A calibration that was taken on top of the analyser's own correction needs that correction left on. */
export function needsUncorrected(correction: HostCorrection | undefined): boolean {
  return correction?.calibration !== undefined && (correction.calibration.value.sweep?.correction ?? 'off') === 'off';
}

/** Throws all that speaks against the correction, and warns of the rest. */
export function checkCorrection(correction: HostCorrection | undefined, known: Circumstances, warn: Warn): void {
  if (correction === undefined) return;
  const { calibration } = correction;
  const frequencies = expectedFrequencies(known, calibration);
  if (calibration !== undefined) {
    const use = intendedUse(calibration, known, frequencies);
    const { maxAge: limit, value, file, place } = calibration;
    const objections = checkCalibration(value, {
      ...use,
      age: limit === undefined ? undefined : { now: new Date(), limit },
    });
    const errors = objections.flatMap(({ severity, cause, message }) =>
      severity === 'error' || cause === 'verification' ? message : [],
    );
    if (errors.length > 0) throw new InputError(`${file} cannot be used. ${errors.join(' ')}`, place);
    for (const { message } of objections) warn(message);
  }
  if (known.sweep && known.ports) prepareRemoval(correction, known, frequencies, warn);
}

/** It prepares on the first sweep, whose frequencies are the analyser's own. Check with `checkCorrection` before. */
export function correctorFor(correction: HostCorrection, known: Circumstances, warn: Warn): (raw: Network) => Network {
  const prepare = ({ frequencies }: Network): ((raw: Network) => Network) => {
    const { calibration } = correction;
    const remove = prepareRemoval(correction, known, frequencies, warn);
    if (calibration === undefined) return remove;
    const correct = prepareCorrection(calibration.value, intendedUse(calibration, known, frequencies), warn);
    return (raw) => remove(correct(raw));
  };
  let prepared: ((raw: Network) => Network) | undefined;
  return (raw) => (prepared ??= prepare(raw))(raw);
}

function prepareRemoval(
  { calibration, paths }: HostCorrection,
  { ports = [], sweep }: Circumstances,
  frequencies: readonly number[],
  warn: Warn,
): (network: Network) => Network {
  const reference = calibration?.value.reference ?? sweep?.referenceImpedance ?? 50;
  const byPort = ports.map((_, port) => paths.find(({ record }) => record.port === port));
  return prepareDeembedding(byPort, { frequencies, references: ports.map(() => reference) }, warn);
}

function intendedUse({ value }: LoadedCalibration, known: Circumstances, frequencies: readonly number[]): IntendedUse {
  const { sweep, identity, ports = value.method === 'sol' ? value.ports.slice(0, 1) : value.ports } = known;
  return {
    ports,
    frequencies,
    analyser: identity,
    emulated: identity ? isEmulator(identity) : known.emulated,
    sweep: sweep && { power: sweep.power, correction: sweep.correction === 'unknown' ? undefined : sweep.correction },
  };
}

/** Analysers round their points, so the sweep that was calibrated is taken to give the calibration's points again. */
function expectedFrequencies({ sweep }: Circumstances, calibration?: LoadedCalibration): readonly number[] {
  const calibrated = calibration?.value.terms.frequencies ?? [];
  if (sweep === undefined) return calibrated;
  const { start, stop, points } = calibration?.value.sweep ?? { start: NaN, stop: NaN, points: 0 };
  const isSame = points === sweep.points && sameFrequency(start, sweep.start) && sameFrequency(stop, sweep.stop);
  return isSame ? calibrated : linearGrid(sweep.start, sweep.stop, sweep.points);
}
