import { formatQuantity, InputError } from '#lib/core';
import { unknownsOf, type Structure } from '#lib/geometry';
import { HEAP_BYTES, vector3, type Vector3 } from '#lib/numerics';
import { waveCount } from '#lib/radiation';
import { MOST_BASIS_VECTORS } from './band-model.js';
import { electricalSize, extentOf } from './extent.js';
import { realRowsEach } from './formulation.js';
import { SIDE_BY_SIDE_BYTES } from './full-solve.js';
import { startingDegree } from './radiation-operator.js';
import { canBeModelled, POINTS_WORTH_A_MODEL, type SweepSettings } from './sweep.js';

/** The real matrix of this many takes 2.6 of the 4 GB that WebAssembly can address. */
export const MOST_UNKNOWNS = 18_000;
/** The spherical waves grow with the square of this. */
export const MOST_WAVELENGTHS_ACROSS = 20;
/** Of k × a typical edge. Loop currents have a reactance of its square beside the rest, and drown in rounding below. */
const SMALLEST_EDGE_PHASE = 1e-5;

const COARSER = 'Raise mesh.maxEdge, export a coarser mesh file, or leave out metal that carries little current.';
const NEAR_PAIR_BYTES_AN_UNKNOWN = 12_000;

/** The bytes that a sweep needs at its peak, in the solver's heap and for its results. */
function estimateMemory(
  structure: Structure,
  settings: SweepSettings,
  points: number,
  threads: number,
): { heap: number; results: number } {
  const unknowns = unknownsOf(structure);
  const { wanted } = settings;
  const waves = waveCount(startingDegree(electricalSize(extentOf(structure), settings.band[1]), wanted));
  const matrix = 8 * (realRowsEach(structure) * unknowns) ** 2;
  const atOnce = points >= threads && matrix * threads <= SIDE_BY_SIDE_BYTES ? threads : 1;
  const modelled = canBeModelled(structure, settings) && points > POINTS_WORTH_A_MODEL;
  const basis = modelled ? 3 * 8 * unknowns * Math.min(unknowns, MOST_BASIS_VECTORS) : 0;
  const fields = wanted.modes + (wanted.gaps === 'fields' ? 2 * structure.gaps.length : 0);
  return {
    heap:
      atOnce * (matrix + 4 * 8 * waves * unknowns * realRowsEach(structure) ** 1.5) +
      basis +
      NEAR_PAIR_BYTES_AN_UNKNOWN * unknowns,
    results: 2 * points * 8 * (waves * fields + 4 * structure.gaps.length ** 2),
  };
}

/** Refuses what the solver cannot take on any computer. `band` is in Hz. */
export function checkStructure(structure: Structure, band: readonly [number, number]): void {
  const unknowns = unknownsOf(structure);
  if (unknowns === 0) throw new InputError(`No two triangles share an edge, so no current can flow. Use a finer mesh.`);
  const most = MOST_UNKNOWNS / realRowsEach(structure);
  const kind = structure.bodies ? ' with dielectrics' : structure.closedMetal ? ' for the MFIE and the CFIE' : '';
  if (unknowns > most)
    throw new InputError(`The mesh has ${unknowns} unknowns, and the limit${kind} is ${most}. ${COARSER}`);

  const extent = extentOf(structure);
  const [smallest, largest] = band.map((frequency) => electricalSize(extent, frequency));
  const [lowest, highest] = band.map((frequency) => formatQuantity(frequency, 'Hz'));
  if (largest / Math.PI > MOST_WAVELENGTHS_ACROSS) {
    const across = formatQuantity(largest / Math.PI, '', 3);
    const [subject, remedy] = extent.halfSpace
      ? ['metal with its image in the ground plane', 'Check the z of the ground plane, or lower']
      : [structure.bodies ? 'antenna' : 'metal', 'Lower'];
    throw new InputError(
      `The ${subject} is ${across} wavelengths across at ${highest}, and the limit is ${MOST_WAVELENGTHS_ACROSS}. ${remedy} the highest frequency.`,
    );
  }
  const shortfall = (SMALLEST_EDGE_PHASE * extent.radius) / (smallest * shortTypicalEdge(structure));
  if (shortfall > 1) {
    const least = formatQuantity(1.05 * shortfall * band[0], 'Hz', 2);
    throw new InputError(
      `At ${lowest} the triangles are too small a part of a wavelength for the solver to keep its digits. Check the units, or raise the lowest frequency to ${least}.`,
    );
  }
}

/** Also refuses what would not fit in `memory`, the bytes that the computer has. */
export function checkLimits(
  structure: Structure,
  settings: SweepSettings,
  points: number,
  threads: number,
  memory: number,
): void {
  checkStructure(structure, settings.band);
  const unknowns = unknownsOf(structure);
  const highest = formatQuantity(settings.band[1], 'Hz');
  const { heap, results } = estimateMemory(structure, settings, points, threads);
  const gigabytes = (bytes: number): string => `${(bytes / 1e9).toFixed(1)} GB`;
  if (heap > HEAP_BYTES) {
    throw new InputError(
      `${unknowns} unknowns up to ${highest} need about ${gigabytes(heap)}, and the solver can address ${gigabytes(HEAP_BYTES)}. ${COARSER}`,
    );
  }
  if (heap + results > memory) {
    const remedy =
      heap > results ? `${COARSER} Or solve on a larger computer, with --queue.` : 'Ask for fewer points or modes.';
    throw new InputError(
      `${unknowns} unknowns at ${points} frequencies need about ${gigabytes(heap + results)}, and this computer has ${gigabytes(memory)}. ${remedy}`,
    );
  }
}

/** The length that a tenth of the edges fall short of. */
function shortTypicalEdge({ mesh: { vertices, triangles } }: Structure): number {
  const corner = (index: number): Vector3 => vector3.at(vertices, triangles[index]);
  const lengths = Float64Array.from(triangles, (_, index) =>
    vector3.distance(corner(index), corner(index % 3 === 2 ? index - 2 : index + 1)),
  );
  return lengths.sort()[Math.floor(lengths.length / 10)];
}
