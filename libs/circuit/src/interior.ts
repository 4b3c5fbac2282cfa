import { add, complex, ComplexMatrix, divide, scale, squaredMagnitude, subtract, type Complex } from '#lib/numerics';
import { GROUND, type Branch, type Circuit, type Element, type Multiport } from './elements.js';
import type { NodalEquations } from './nodal-equations.js';
import { solveCircuitFor, type CircuitSolution } from './solution.js';

export interface InteriorSolution extends CircuitSolution {
  /** √W, for each element: its ports × the circuit's. The waves that arrive at it. */
  readonly waves: readonly ComplexMatrix[];
}

/** Ω. As a one-port, a branch has finite values even where it is open or shorted. */
const BRANCH_REFERENCE = 50;

function reflectionOf({ impedance }: Branch, frequency: number, reference: number): Complex {
  const ohms = impedance(frequency);
  if (squaredMagnitude(ohms) === Infinity) return complex(1);
  return divide(subtract(ohms, complex(reference)), add(ohms, complex(reference)));
}

function referenceOf(element: Element): number {
  return 'ports' in element ? element.reference : BRANCH_REFERENCE;
}

/** Against `reference`, by default its own. */
export function scatteringOf(
  element: Element,
  frequency: number,
  point: number,
  reference: number = referenceOf(element),
): ComplexMatrix {
  if (!('ports' in element)) {
    const { re, im } = reflectionOf(element, frequency, reference);
    const matrix = new ComplexMatrix(1, 1);
    [matrix.data[0], matrix.data[1]] = [re, im];
    return matrix;
  }
  const s = element.scattering(frequency, point);
  if (reference === element.reference) return s;
  const step = (reference - element.reference) / (reference + element.reference);
  const stepped = ComplexMatrix.from(s.rows, s.rows, (row, column) => complex(row === column ? step : 0));
  return ComplexMatrix.identity(s.rows).minus(stepped.times(s)).solve(s.minus(stepped));
}

/** How an element's S changes when `changed` replaces it. */
export function scatteringChange(element: Element, changed: Element, frequency: number, point: number): ComplexMatrix {
  return scatteringOf(changed, frequency, point, referenceOf(element)).minus(scatteringOf(element, frequency, point));
}

/** As `solveCircuit`, with the waves inside the circuit too. */
export function solveInterior(
  circuit: Circuit,
  frequencies: readonly number[],
  antenna: readonly ComplexMatrix[],
): InteriorSolution[] {
  const sides = circuit.ports.length;
  return solveCircuitFor(circuit, frequencies, antenna, (solution, equations, currents, point) => {
    equations.solveCurrents();
    const waves = circuit.elements.map((element, at) => {
      const terminals = 'ports' in element ? element.ports : [element.terminals];
      const reference = referenceOf(element);
      const impedance =
        'ports' in element || currents[at] !== undefined ? undefined : element.impedance(frequencies[point]);
      return ComplexMatrix.from(terminals.length, sides, (port, side) => {
        const voltage = subtract(
          voltageAt(equations, terminals[port][0], side),
          voltageAt(equations, terminals[port][1], side),
        );
        const current = impedance
          ? currentThrough(impedance, voltage)
          : equations.current((currents[at] ?? 0) + port, side);
        return scale(add(voltage, scale(current, reference)), 0.5 / Math.sqrt(reference));
      });
    });
    return { ...solution, waves };
  });
}

function voltageAt(equations: NodalEquations, node: number, side: number): Complex {
  return node === GROUND ? complex(0) : equations.voltage(node, side);
}

function currentThrough(impedance: Complex, voltage: Complex): Complex {
  return squaredMagnitude(impedance) === Infinity ? complex(0) : divide(voltage, impedance);
}

/** The share of each port's incident power that an element turns into heat. */
export function dissipationOf(element: Element, waves: ComplexMatrix, frequency: number, point: number): number[] {
  const leaving = scatteringOf(element, frequency, point).times(waves);
  return Array.from({ length: waves.columns }, (_, side) => {
    let power = 0;
    for (let port = 0; port < waves.rows; port++)
      power += squaredMagnitude(waves.get(port, side)) - squaredMagnitude(leaving.get(port, side));
    return power;
  });
}

/**
 * The circuit with each S transposed, which is itself if it is reciprocal. By Tellegen's theorem a small change dS of an
 * element changes the circuit's S by âᵀ dS a, for its waves â in this one and a in the original. A change dY of the
 * antenna gives −½ v̂ᵀ dY v.
 */
export function adjointOf(circuit: Circuit): Circuit {
  const transposed = (element: Multiport): Multiport => ({
    ...element,
    scattering: (frequency, point) => element.scattering(frequency, point).transpose(),
  });
  return {
    ...circuit,
    elements: circuit.elements.map((element) => ('ports' in element ? transposed(element) : element)),
  };
}
