import { adjointOf, scatteringChange, scatteringOf, solveInterior } from '#lib/circuit';
import type { Circuit, InteriorSolution } from '#lib/circuit';
import type { Design } from '#lib/design';
import { largestDifference } from '#lib/network';
import type { ComplexMatrix } from '#lib/numerics';
import { remembered, type AdmittanceAt, type Build } from './build.js';
import type { PrototypeModel } from './prototype-model.js';
import type { CableUnknown, Unknown } from './unknowns.js';

/** What a small step of one unknown changes. */
interface Nudge {
  readonly step: number;
  readonly nudged: Build;
  readonly components: readonly number[];
  readonly antennaChange?: AdmittanceAt;
}

/** Of a coordinate, for the derivative of an element's own S. */
const STEP = 1e-6;
/** Of |Sij − Sji|. A derivative needs no more. */
const RECIPROCITY_TOLERANCE = 1e-3;

/** A vector for each of the model's unknowns. By the adjoint circuit, all of them together cost a few predictions. */
export function derivativesOf(
  model: PrototypeModel,
  point: readonly number[],
  predicted: Float64Array,
): Float64Array[] {
  const { unknowns, starts, stride } = model;
  const build = model.buildAt(point);
  const nudges = unknowns.map((_, at) => nudgeOf(model, point, build, at));
  const columns = unknowns.map(() => new Float64Array(predicted.length));

  model.sample.forEach((state, number) => {
    const { frequencies } = state.network;
    const circuit = build.circuitOf(state);
    const { forward, adjoint } = solveBothWays(circuit, frequencies, frequencies.map(build.antennaAt));
    nudges.forEach(({ step, nudged, components, antennaChange }, column) => {
      const add = (
        at: number,
        left: ComplexMatrix,
        change: ComplexMatrix,
        right: ComplexMatrix,
        factor: number,
      ): void => addProduct(columns[column], starts[number] + at * stride, left, change, right, factor / step);
      for (const component of components) {
        const first = circuit.byComponent.slice(0, component).reduce((count, { length }) => count + length, 0);
        nudged.elementsOf(component, state).forEach((changed, own) =>
          frequencies.forEach((frequency, at) => {
            const change = scatteringChange(circuit.elements[first + own], changed, frequency, at);
            add(at, adjoint[at].waves[first + own], change, forward[at].waves[first + own], 1);
          }),
        );
      }
      if (antennaChange)
        frequencies.forEach((frequency, at) =>
          add(at, adjoint[at].gapVoltages, antennaChange(frequency), forward[at].gapVoltages, -0.5),
        );
    });
  });
  model.throughCables(point, columns);
  return unknowns.map((unknown, at) =>
    unknown.kind === 'cableDelay' || unknown.kind === 'cableLoss'
      ? cableDerivative(model, unknown, predicted)
      : columns[at],
  );
}

function nudgeOf(model: PrototypeModel, point: readonly number[], build: Build, at: number): Nudge {
  const unknown = model.unknowns[at];
  const step = point[at] + STEP > unknown.upper ? -STEP : STEP;
  const nudged = model.buildAt(point.with(at, point[at] + step));
  const { frequencyScale } = build;
  let antennaChange: AdmittanceAt | undefined;
  if (nudged.frequencyScale !== frequencyScale) {
    antennaChange = remembered((frequency) => nudged.antennaAt(frequency).minus(build.antennaAt(frequency)));
  } else if (unknown.kind === 'antenna') {
    const changeAt = (coordinate: number, frequency: number): ComplexMatrix =>
      unknown.change(coordinate, build.bareAntennaAt(frequency), frequency / frequencyScale);
    antennaChange = remembered((frequency) =>
      changeAt(point[at] + step, frequency).minus(changeAt(point[at], frequency)),
    );
  }
  return { step, nudged, components: componentsMovedBy(model.design, unknown), antennaChange };
}

function componentsMovedBy({ components }: Design, unknown: Unknown): number[] {
  if (unknown.kind === 'part') return [unknown.component];
  if (unknown.kind !== 'parameter') return [];
  return components.flatMap(({ quantities }, at) =>
    quantities.some(({ parameters }) => parameters.includes(unknown.name)) ? at : [],
  );
}

function cableDerivative(model: PrototypeModel, cable: CableUnknown, predicted: Float64Array): Float64Array {
  const derivative = new Float64Array(predicted.length);
  model.forEachEntry((index, frequency, row, column) => {
    const passes = Number(row === cable.port) + Number(column === cable.port);
    const ratio = frequency / cable.frequency;
    const [re, im] = cable.kind === 'cableLoss' ? [-passes * Math.sqrt(ratio), 0] : [0, -2 * Math.PI * passes * ratio];
    derivative[index] = re * predicted[index] - im * predicted[index + 1];
    derivative[index + 1] = re * predicted[index + 1] + im * predicted[index];
  });
  return derivative;
}

function solveBothWays(
  circuit: Circuit,
  frequencies: readonly number[],
  antenna: readonly ComplexMatrix[],
): { forward: InteriorSolution[]; adjoint: InteriorSolution[] } {
  const forward = solveInterior(circuit, frequencies, antenna);
  const isSymmetric = (matrix: ComplexMatrix): boolean =>
    largestDifference(matrix, matrix.transpose()) < RECIPROCITY_TOLERANCE;
  const middle = frequencies.length >> 1;
  if (
    isSymmetric(forward[middle].s) &&
    circuit.elements.every((element) => isSymmetric(scatteringOf(element, frequencies[middle], middle)))
  )
    return { forward, adjoint: forward };
  return {
    forward,
    adjoint: solveInterior(
      adjointOf(circuit),
      frequencies,
      antenna.map((matrix) => matrix.transpose()),
    ),
  };
}

/** Adds factor × leftᵀ middle right to the point of a vector that begins at `start`. */
function addProduct(
  vector: Float64Array,
  start: number,
  left: ComplexMatrix,
  middle: ComplexMatrix,
  right: ComplexMatrix,
  factor: number,
): void {
  const { rows: size, columns: ports } = right;
  for (let inner = 0; inner < size; inner++) {
    for (let column = 0; column < ports; column++) {
      let [re, im] = [0, 0];
      for (let other = 0, m = 2 * inner * size, r = 2 * column; other < size; other++, m += 2, r += 2 * ports) {
        re += middle.data[m] * right.data[r] - middle.data[m + 1] * right.data[r + 1];
        im += middle.data[m] * right.data[r + 1] + middle.data[m + 1] * right.data[r];
      }
      for (let row = 0, l = 2 * inner * ports, to = start + 2 * column; row < ports; row++, l += 2, to += 2 * ports) {
        vector[to] += factor * (left.data[l] * re - left.data[l + 1] * im);
        vector[to + 1] += factor * (left.data[l] * im + left.data[l + 1] * re);
      }
    }
  }
}
