import { InputError } from '#lib/core';
import { admittanceOf, type Drive, type ExaminedPoint } from '#lib/modes';
import type { Extent, PlaneWave } from '#lib/mom';
import { complex, ComplexMatrix, scale } from '#lib/numerics';
import { frameFactor } from '#lib/radiation';
import type { Design, State } from '../design.js';
import { solveState } from '../prediction.js';

/** A plane wave of 1 V/m, with the phase of the design's origin. Degrees. */
export interface Incidence {
  /** Where it comes from. */
  readonly theta: number;
  readonly phi: number;
  /** Of its electric field, from the θ direction toward φ. */
  readonly polarisation: number;
}

export function inState({ states }: Design, { name }: State): string {
  return states.length > 1 ? ` in state ${name}` : '';
}

export function planeWaveAt(incidence: Incidence, extent: Extent, frequency: number): PlaneWave {
  const [theta, phi, polarisation] = [incidence.theta, incidence.phi, incidence.polarisation].map(
    (degrees) => (degrees * Math.PI) / 180,
  );
  if (extent.halfSpace && Math.cos(theta) < -1e-12)
    throw new InputError('The plane wave comes from below the ground plane. Give a θ of at most 90°.');
  return { theta, phi, polarisation, amplitude: scale(frameFactor(extent, frequency, theta, phi), extent.radius) };
}

/** The terminals are shorted, as they are for the modes. */
export function planeWaveDrive({ theta, phi, polarisation }: Incidence, terminals: number, points: number): Drive {
  const column = ComplexMatrix.from(terminals + 2, 1, (row) =>
    complex(Number(row === terminals), Number(row === terminals + 1)),
  );
  return {
    kind: 'plane wave',
    description: `a plane wave of 1 V/m from θ = ${theta}°, φ = ${phi}°, polarised at ${polarisation}°`,
    voltages: Array.from({ length: points }, () => column),
  };
}

/** A wave of 1 √W into one port, with the others matched. The terminals are the ports if `loaded`, else the gaps. */
export function portDrive(
  design: Design,
  state: State,
  port: number,
  loaded: boolean,
  terminals: number,
  points: readonly ExaminedPoint[],
): Drive {
  const admittance = points.map((point) => admittanceOf(point, terminals));
  const { ports, frequencies } = design;
  const terminations = ComplexMatrix.from(ports.length, ports.length, (row, column) =>
    complex(row === column ? 1 / ports[row].reference : 0),
  );
  const source = ComplexMatrix.from(ports.length, 1, (row) =>
    complex(row === port ? 2 / Math.sqrt(ports[row].reference) : 0),
  );
  const voltages = loaded
    ? admittance.map((matrix) => matrix.plus(terminations).solve(source))
    : solveState(design, { frequencies, admittance }, state.positions).map(({ gapVoltages }) =>
        ComplexMatrix.from(terminals, 1, (gap) => gapVoltages.get(gap, port)),
      );
  return { kind: 'port', description: `port ${ports[port].name}${inState(design, state)}`, voltages };
}
