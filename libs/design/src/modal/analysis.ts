import { InputError } from '#lib/core';
import { metalOf, unknownsOf, type Structure } from '#lib/geometry';
import {
  correlatorFor,
  decomposeTerminals,
  describeMode,
  exciteModes,
  fitRemainderLine,
  followModes,
  modesToFollow,
  needsCurrents,
  type Drive,
  type ExaminedPoint,
  type ModalAnalysis,
  type ModePicture,
  type RemainderLine,
  type TerminalAnalysis,
  type TrackingMethod,
} from '#lib/modes';
import { extentOf, type Probe } from '#lib/mom';
import { vector3 } from '#lib/numerics';
import type { Design, Geometry, State } from '../design.js';
import { fieldSolver, type MeshedOptions } from '../fields.js';
import { entryNamed } from '../named.js';
import { inState, planeWaveAt, planeWaveDrive, portDrive, type Incidence } from './drive.js';
import { circuitScattering, seriesReactance } from './loading.js';
import { pictureModes } from './pictures.js';

export interface ModalOptions extends MeshedOptions {
  /** How many modes, from the smallest |λ| at each frequency. 6 by default. */
  readonly count?: number;
  /** The modes of the metal together with its circuit, whose ports are shorted. */
  readonly loaded?: boolean;
  /** Reduce the metal to this many of its modes first. */
  readonly basis?: number;
  /** By default the first. */
  readonly state?: string;
  /** What excites the modes: by default the first port, if there is one. */
  readonly port?: string;
  readonly planeWave?: Incidence;
  /** False leaves out the gaps and ports, and all that needs them. */
  readonly terminals?: boolean;
  readonly tracking?: TrackingMethod;
  /** How often a step of the grid may be halved to follow the modes across it. 6 by default. */
  readonly halvings?: number;
  /** Ω, of the line that is fitted to the remainder. By default it is fitted too. */
  readonly lineImpedance?: number;
  /** With dielectrics: the modes of the thesis's symmetrised form (4.15), not those of the transition matrix. */
  readonly symmetrised?: boolean;
  /** False fits no such lines. */
  readonly lines?: boolean;
}

export interface ModalStudy {
  readonly analysis: ModalAnalysis;
  /** What the pictures show: the metal, or the bodies if there is none. */
  readonly structure: Structure;
  /** Each mode near `frequency`; by default at its first resonance, or else where it is strongest. */
  readonly pictures: (frequency?: number) => Promise<ModePicture[]>;
}

/** A line has two parameters, and must be seen to fit. */
const FEWEST_POINTS_FOR_A_LINE = 5;

/** The characteristic modes of a design over its frequencies. */
export async function findModes(design: Design, options: ModalOptions = {}): Promise<ModalStudy> {
  const { count = 6, loaded = false, basis, planeWave, tracking = 'orthogonalisation', halvings = 6 } = options;
  const { frequencies } = design;
  const state = entryNamed(design, 'state', design.states, options.state ?? design.states[0].name);
  const port = options.port === undefined ? design.ports.at(0) : entryNamed(design, 'port', design.ports, options.port);
  const { symmetrised } = options;
  const geometry = design.geometry(design.overrides);
  refuseUnsupported(design, geometry, options);
  const gaps = (options.terminals === false || symmetrised) && !loaded ? [] : geometry.gaps.map(({ name }) => name);
  if (loaded && gaps.length === 0)
    throw new InputError('The design has no gaps, so no circuit can load its modes.', { file: design.file });

  // Each gap's load can bring one more of the metal's modes among the strongest.
  const followed = modesToFollow(count);
  const wanted = {
    modes: Math.max(followed + (loaded ? gaps.length : 0), basis ?? 0),
    gaps: gaps.length > 0 ? ('admittance' as const) : undefined,
    ...(symmetrised && { symmetrised }),
  };
  const { structure, solve } = fieldSolver(design, wanted, options);
  const extent = extentOf(structure);
  const examineAt = async (at: readonly number[], currents: boolean): Promise<readonly ExaminedPoint[]> => {
    const circuits = loaded ? circuitScattering(design, state.positions, gaps.length, at) : undefined;
    const probes = at.map((frequency, point): Probe => ({
      modes: followed,
      circuit: circuits?.[point].data,
      basis,
      planeWave: planeWave && planeWaveAt(planeWave, extent, frequency),
      currents,
    }));
    return (await solve(at, probes)) as ExaminedPoint[];
  };

  const carry = tracking === 'orthogonalisation';
  const correlate = correlatorFor(tracking, () => edgeLengthsOf(structure));
  const { sets, modes } = await followModes(frequencies, { count, correlate, carry, halvings }, (at) =>
    examineAt(at, needsCurrents(tracking)),
  );
  const fewest = sets.reduce((least, { eigenvalues }) => Math.min(least, eigenvalues.length), count);
  if (fewest < count)
    options.warn?.(
      `Only ${fewest} of the ${count} modes exist, or radiate enough to be told from rounding, at every frequency.`,
    );

  const traces = modes.map(({ trace }) => trace);
  const names = loaded ? design.ports.map(({ name }) => name) : gaps;
  const terminals = names.length > 0 ? decomposeTerminals(names, sets, traces) : undefined;
  let drive: Drive | undefined;
  if (planeWave) drive = planeWaveDrive(planeWave, names.length, sets.length);
  else if (port && names.length > 0)
    drive = portDrive(design, state, design.ports.indexOf(port), loaded, names.length, sets);
  const excitation = drive && exciteModes(drive, sets, traces);

  const metal = basis === undefined ? describeMatter(geometry, symmetrised) : `the metal's ${basis} strongest modes`;
  // A casing would hide the metal inside it.
  const drawn = structure.bodies?.metalTriangles ? metalOf(structure) : structure;
  const analysis: ModalAnalysis = {
    design: design.name,
    unknowns: unknownsOf(structure),
    frequencies,
    system: loaded
      ? `${metal} and the circuit${inState(design, state)}, with the ports shorted`
      : `${metal}${geometry.gaps.length > 0 || geometry.bodies.length === 0 ? ', with any gaps shorted' : ''}`,
    tracking,
    modes: modes.map((mode, index) => ({
      ...describeMode(mode, frequencies, sets, carry),
      ...excitation?.modes[index],
      ...terminals?.modes[index],
    })),
    excitation: excitation?.whole,
    terminals: terminals && {
      ...terminals.whole,
      lines:
        basis === undefined && options.lines !== false
          ? linesOf(design, state, terminals.whole, gaps.length, options)
          : [],
    },
  };
  return {
    analysis,
    structure: drawn,
    pictures: (frequency) => pictureModes(drawn, modes, frequencies, sets, (at) => examineAt(at, true), frequency),
  };
}

function refuseUnsupported({ file }: Design, { bodies, magneticShare }: Geometry, options: ModalOptions): void {
  const { basis, tracking = 'far-field', symmetrised, loaded, planeWave, port } = options;
  const refusals: [unknown, string][] = [
    [symmetrised && bodies.length === 0, 'The symmetrised form is for dielectrics, and the design has none.'],
    [
      symmetrised && (loaded || planeWave || port),
      'The symmetrised form gives modes alone, without a circuit, a port or a plane wave.',
    ],
    [(bodies.length > 0 || magneticShare > 0) && basis !== undefined, 'A modal basis is only for metal in the EFIE.'],
    [
      (bodies.length > 0 || magneticShare > 0) && needsCurrents(tracking),
      `The modes of a transition matrix are far fields, so ${tracking} tracking cannot follow them.`,
    ],
  ];
  for (const [applies, reason] of refusals) if (applies) throw new InputError(reason, { file });
}

function describeMatter({ conductors, metalShapes, bodies }: Geometry, symmetrised?: boolean): string {
  if (bodies.length === 0) return 'the metal';
  const matter = conductors.length + metalShapes.length > 0 ? 'the metal and the dielectrics' : 'the dielectrics';
  return symmetrised ? `${matter} in the symmetrised form, without loss and with its internal modes` : matter;
}

function linesOf(
  design: Design,
  { positions }: State,
  { names, admittanceRemainder }: Omit<TerminalAnalysis, 'lines'>,
  gaps: number,
  { loaded, lineImpedance }: ModalOptions,
): RemainderLine[] {
  const { frequencies } = design;
  if (frequencies.length < FEWEST_POINTS_FOR_A_LINE) return [];
  const circuits = loaded ? circuitScattering(design, positions, gaps, frequencies) : undefined;
  return names.map((terminal, index) => {
    const susceptances = admittanceRemainder.map((matrix) => matrix[index][index][1]);
    const seriesReactances = circuits?.map((scattering) => seriesReactance(scattering, gaps, index));
    return { terminal, ...fitRemainderLine({ frequencies, susceptances, seriesReactances }, lineImpedance) };
  });
}

function edgeLengthsOf({ mesh, basis }: Structure): Float64Array {
  return Float64Array.from(basis.minus, (corner) => {
    const [from, to] = [1, 2].map((turn) =>
      vector3.at(mesh.vertices, mesh.triangles[corner - (corner % 3) + ((corner + turn) % 3)]),
    );
    return vector3.distance(from, to);
  });
}
