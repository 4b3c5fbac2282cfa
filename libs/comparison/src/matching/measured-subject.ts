import type { Band, Limit } from '#lib/bench';
import type { Terminals } from '#lib/circuit';
import { formatQuantity, InputError, suggest, withPlace, type Warn } from '#lib/core';
import { fixedResistances, fromScattering, interpolate, isPassive, renormalise, type Network } from '#lib/network';
import { ComplexMatrix, SingularMatrixError } from '#lib/numerics';
import { isSimulation, LABELLED_MEASURED, readSweeps } from '../read-sweeps.js';
import type { OpenState, Subject } from './subject.js';

export interface Sweep {
  readonly name: string;
  readonly file: string;
  readonly network: Network;
}

/** Sweeps by state, with no design. */
export interface Sweeps {
  readonly source: Subject['source'];
  readonly ports: readonly string[];
  /** Ω: what the ports are to be matched to. */
  readonly references: readonly number[];
  readonly states: readonly Sweep[];
  /** Of a run's plan. */
  readonly criteria?: { readonly bands: readonly Band[]; readonly limits: readonly Limit[] };
}

/** Of the incident power: more than noise gives back. */
const MOST_GAIN = 0.005;

/** `paths` are one run folder, or Touchstone or CSV files named after their states, or folders of such files. */
export async function sweepsToMatch(paths: readonly string[], warn: Warn): Promise<Sweeps> {
  const { states, manifest, warnings } = await readSweeps(paths);
  // Here a simulation is labelled as one.
  for (const warning of warnings) if (!warning.endsWith(LABELLED_MEASURED)) warn(warning);
  const [first] = states;
  const source = states.some(({ origin }) => origin === 'emulated') ? 'emulated' : 'measured';
  if (manifest)
    return { source, ports: manifest.design.ports, references: manifest.design.references, states, criteria: manifest };
  const other = states.find(({ network }) => network.ports !== first.network.ports);
  if (other)
    throw new InputError(`It has ${other.network.ports} ports, but ${first.file} has ${first.network.ports}.`, {
      file: other.file,
    });
  const ports = Array.from({ length: first.network.ports }, (_, port) => `P${port + 1}`);
  return {
    source: source === 'measured' && states.some(({ network }) => isSimulation(network)) ? 'simulated' : source,
    ports,
    references: fixedResistances(first.network) ?? ports.map(() => 50),
    states,
  };
}

/** The data as an antenna that radiates all that it accepts, with a network before each port of `at`. */
export function measuredSubject(
  { source, ports, references, states }: Sweeps,
  at: readonly string[],
  frequencies: readonly number[],
  warn: Warn,
): Subject {
  const matched = at.map((name) => {
    if (ports.includes(name)) return ports.indexOf(name);
    throw new InputError(
      `Measured data is matched at its ports, and has none called "${name}". ${suggest(name, ports)}`,
    );
  });
  if (new Set(matched).size < matched.length) throw new InputError('A port is named twice. Name it once.');
  const admittances = new Map(states.map((state) => [state.name, admittanceOf(state, frequencies, warn)]));
  const openings = matched.map((port, site): Terminals => [ports.length + site, port]);
  const circuit = {
    nodes: ports.length + matched.length,
    elements: [],
    ports: references.map((reference, port) => ({ node: openings[matched.indexOf(port)]?.[0] ?? port, reference })),
  };
  const open = (state: string, points: readonly number[]): OpenState => {
    const admittance = points.flatMap((point) => admittances.get(state)?.[point] ?? []);
    return { circuit, openings, admittance, radiation: admittance.map((y) => y.hermitianPart()) };
  };
  const sites = matched.map((port) => {
    const name = ports[port];
    return { name, source: `${name}_in`, load: `${name}_antenna`, replaces: [] };
  });
  return { source, figure: 'totalEfficiencyBound', ports, states: [...admittances.keys()], sites, frequencies, open };
}

function admittanceOf({ file, network }: Sweep, frequencies: readonly number[], warn: Warn): ComplexMatrix[] {
  const { s } = withPlace({ file }, () =>
    interpolate(renormalise(network, 50), frequencies, (message) => warn(`${file}: ${message}`)),
  );
  const hertz = (point: number): string => formatQuantity(frequencies[point], 'Hz');
  const active = s.findIndex((matrix) => !isPassive(matrix, MOST_GAIN));
  if (active !== -1)
    warn(`${file}: At ${hertz(active)} the data is not passive. Check the calibration before you trust a network.`);
  return s.map((matrix, point) => {
    try {
      return fromScattering('Y', matrix, Array<number>(network.ports).fill(50));
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      throw new InputError(`At ${hertz(point)} the antenna is a short circuit.`, { file });
    }
  });
}
