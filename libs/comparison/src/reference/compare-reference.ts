import { basename } from 'node:path';
import { formatRange, judgeState } from '#lib/bench';
import { InputError, suggest, warnOnce, withPlace, type Warn } from '#lib/core';
import type { Prediction } from '#lib/design';
import {
  describeReferences,
  fixedResistances,
  interpolate,
  renormalise,
  selectPoints,
  withinRange,
  type Network,
} from '#lib/network';
import { ComplexMatrix } from '#lib/numerics';
import { agreementOf } from '../agreement.js';
import { rangeOf, renormaliseSweep } from '../alignment.js';
import type { Comparison, StateComparison } from '../comparison.js';
import { limitFindings } from '../diagnosis/limit-findings.js';
import { checkSweeps } from '../diagnosis/sweep-checks.js';
import { gravestFirst } from '../findings.js';
import { listNames, overallOutcome, type MeasuredState, type Measurement } from '../measurement.js';
import { undrivenPorts } from '../port-figures.js';
import { resonancesOf } from '../state-comparison.js';
import { checkAgainstReference, type SweepPair } from './reference-checks.js';

export interface ReferenceOptions {
  /** The reference's port, from 0, for each measured one. */
  readonly ports?: readonly number[];
  readonly warn?: Warn;
}

/**
 * Compares with S-parameters from elsewhere: another simulator's, or a golden run's. They are interpolated to the measured
 * points and renormalised to the measured references. `path` names them.
 */
export function compareWithReference(
  measurement: Measurement,
  reference: Measurement,
  path: string,
  options: ReferenceOptions = {},
): Comparison {
  const warnings: string[] = [];
  const warn = warnOnce((message) => {
    warnings.push(message);
    options.warn?.(message);
  });
  for (const message of measurement.warnings) warn(message);
  for (const message of reference.warnings) if (!/is a simulation/.test(message)) warn(`In the reference: ${message}`);
  if (reference.states.some(({ origin }) => origin === 'emulated'))
    warn('The reference is emulated data, not a measurement.');

  const [{ network: first }] = measurement.states;
  const resistances =
    measurement.manifest?.design.references ?? fixedResistances(first) ?? Array<number>(first.ports).fill(50);
  const names = (measurement.manifest ?? reference.manifest)?.design.ports;
  const portNames = resistances.map(
    (_, port) => names?.[measurement.manifest ? port : (options.ports?.[port] ?? port)] ?? `P${port + 1}`,
  );
  const criteria =
    measurement.criteria ??
    (reference.manifest?.design.ports.length === first.ports && !options.ports
      ? borrowedCriteria(measurement, reference)
      : undefined);

  const pairs: SweepPair[] = [];
  const states = measurement.states.map((state): StateComparison => {
    const { file, origin, positions } = state;
    const other = counterpartOf(state, reference);
    const name = measurement.manifest ? state.name : reference.states.length > 1 ? other.name : state.name;
    const whole = withPlace({ file }, () =>
      renormaliseSweep(state.network, resistances, (remark) => warn(`In the measurement, ${remark}`)),
    );
    const pair = { name, ...onSharedPoints({ ...state, network: whole }, other, resistances, options.ports, warn) };
    pairs.push(pair);
    const judge = (network: Network): StateComparison['verdicts'] =>
      criteria ? judgeState(name, network, criteria.bands, criteria.limits) : [];
    return {
      name,
      file,
      origin,
      positions,
      measured: whole,
      simulated: withoutRadiation(pair.reference),
      comparedPoints: pair.measured.frequencies.length,
      ...agreementOf(pair.measured, pair.reference, undrivenPorts(pair.reference)),
      resonances: resonancesOf(pair.measured, pair.reference),
      verdicts: measurement.criteria ? state.verdicts : judge(whole),
      simulatedVerdicts: judge(pair.reference),
      bands: [],
    };
  });
  // A reference that lacks an antenna at a port does not make the measurement sound, so nothing is expected.
  const checked = states.map(({ name, measured }, at) => ({
    name,
    network: measured,
    repeats: measurement.states[at].repeats?.map((repeat) => renormalise(repeat, resistances)),
  }));
  return {
    design: {
      name: measurement.manifest?.design.name ?? listNames(states.map(({ file }) => basename(file))),
      file: path,
      ports: portNames.map((name, port) => ({ name, node: port, reference: resistances[port] })),
      parameters: [],
      components: [],
    },
    againstReference: true,
    unknowns: 0,
    frequencies: [...new Set(pairs.flatMap(({ measured }) => measured.frequencies))].sort((a, b) => a - b),
    origin: states.some(({ origin }) => origin === 'emulated') ? 'emulated' : 'measured',
    verdict: overallOutcome(states, criteria),
    criteria,
    manifest: measurement.manifest,
    states,
    diagnosed: false,
    findings: gravestFirst([
      ...checkSweeps(checked, portNames),
      ...checkAgainstReference(pairs, portNames),
      ...limitFindings(states, portNames, 'reference'),
    ]),
    warnings,
  };
}

/** Loose files are judged by a golden run's limits. */
function borrowedCriteria({ states }: Measurement, { criteria }: Measurement): Measurement['criteria'] {
  const measured = states.map(({ name }) => name.toLowerCase());
  const isSingle = states.length === 1 && criteria?.states.length === 1;
  if (criteria === undefined || (isSingle && measured[0] !== criteria.states[0].toLowerCase())) return undefined;
  return { ...criteria, complete: criteria.states.every((name) => measured.includes(name.toLowerCase())) };
}

/** One reference file serves every state. */
function counterpartOf({ name, file }: MeasuredState, { states }: Measurement): MeasuredState {
  const found =
    states.length === 1 ? states[0] : states.find((state) => state.name.toLowerCase() === name.toLowerCase());
  if (found) return found;
  throw new InputError(
    `The reference has no state "${name}". ${suggest(
      name,
      states.map((state) => state.name),
    )}`,
    { file },
  );
}

function onSharedPoints(
  { network: measured, file }: MeasuredState,
  other: MeasuredState,
  resistances: readonly number[],
  ports: readonly number[] | undefined,
  warn: Warn,
): Omit<SweepPair, 'name'> {
  const range = rangeOf(other.network.frequencies);
  const inside = [...measured.frequencies.keys()].filter((point) =>
    withinRange(measured.frequencies[point], range.start, range.stop),
  );
  const total = measured.frequencies.length;
  if (inside.length === 0)
    throw new InputError(
      `No point of the sweep, ${formatRange(rangeOf(measured.frequencies))}, lies in the reference's range, ${formatRange(range)}.`,
      { file },
    );
  if (inside.length < total)
    warn(
      `${total - inside.length} of ${total} points lie outside the reference's range, ${formatRange(range)}, and are left out of the comparison.`,
    );

  const chosen = choosePorts(other, measured.ports, ports, warn);
  const own = fixedResistances(other.network);
  const targets = Array.from(
    { length: other.network.ports },
    (_, port) => resistances[chosen.indexOf(port)] ?? own?.[port] ?? 50,
  );
  const renormalised = withPlace({ file: other.file }, () =>
    renormaliseSweep(other.network, targets, (remark) => warn(`In the reference, ${remark}`)),
  );
  if (renormalised !== other.network)
    warn(
      `The reference is renormalised from ${describeReferences(other.network)} to ${describeReferences(renormalised)}.`,
    );
  const compared = selectPoints(measured, inside);
  const { s } = interpolate(renormalised, compared.frequencies, (message) => warn(`${other.file}: ${message}`));
  const picked = s.map((matrix) =>
    ComplexMatrix.from(chosen.length, chosen.length, (row, column) => matrix.get(chosen[row], chosen[column])),
  );
  return {
    measured: compared,
    reference: { ports: compared.ports, frequencies: compared.frequencies, references: compared.references, s: picked },
  };
}

function choosePorts(
  { network, file }: MeasuredState,
  count: number,
  given: readonly number[] | undefined,
  warn: Warn,
): readonly number[] {
  if (network.ports < count)
    throw new InputError(`This is ${network.ports}-port data, but the measurement has ${count} ports.`, { file });
  const ports = given ?? Array.from({ length: count }, (_, port) => port);
  if (ports.length !== count || new Set(ports).size < count || ports.some((port) => port >= network.ports))
    throw new InputError(
      `Give ${count} different ports from 1 to ${network.ports}: the reference's port for each measured one.`,
      { file },
    );
  if (network.ports > count && given === undefined)
    warn(
      `The reference has ${network.ports} ports. Its first ${count === 1 ? 'is' : `${count} are`} compared, with the rest matched; --ports chooses others.`,
    );
  return ports;
}

function withoutRadiation(network: Network): Prediction {
  return { network, totalEfficiency: [], radiationEfficiency: [], ecc: [] };
}
