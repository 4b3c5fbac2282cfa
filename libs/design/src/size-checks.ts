import { atPlace, formatQuantity, InputError, SPEED_OF_LIGHT, withPlace, type Place, type Warn } from '#lib/core';
import { sizeOf, type Shape, type TriangleMesh } from '#lib/geometry';
import { MOST_WAVELENGTHS_ACROSS } from '#lib/mom';
import { vector3, type Vector3 } from '#lib/numerics';
import type { Design, Geometry } from './design.js';
import { METRES_PER_UNIT } from './file/schema.js';

/** Wavelengths across, at the highest frequency. Inches taken for millimetres put a half-wave dipole outside, and the reverse. */
const PLAUSIBLE = { least: 0.03, most: 5 };
/** Of the whole. A mesh file or a solid that is smaller was more likely drawn in a larger unit. */
const SMALLEST_PART = 1 / 500;
/** Likeliest first. */
const UNITS = [
  { name: 'millimetres', metres: METRES_PER_UNIT.mm },
  { name: 'metres', metres: METRES_PER_UNIT.m },
  { name: 'micrometres', metres: METRES_PER_UNIT.um },
  { name: 'inches', metres: METRES_PER_UNIT.in },
  { name: 'mils', metres: METRES_PER_UNIT.mil },
  { name: 'centimetres', metres: METRES_PER_UNIT.cm },
];
const PREFIX_SLIPS = [1e3, 1e-3, 1e6];

/** The box round a conductor or a body, in m. */
interface Part {
  readonly kind: 'polygon' | 'mesh file' | 'solid';
  readonly corners: readonly Vector3[];
  readonly refractiveIndex: number;
  readonly place?: Place;
}

/** Questions a geometry that is implausible for its frequencies, and refuses one that is too large to solve. */
export function checkSize(design: Design, geometry: Geometry, warn?: Warn): void {
  const parts = partsOf(geometry);
  const size = lengthOf(parts.flatMap(({ corners }) => corners));
  const frequency = design.frequencies[design.frequencies.length - 1];
  const inAir = (size * frequency) / SPEED_OF_LIGHT;
  const inMaterial = parts.map((part) => (part.refractiveIndex * lengthOf(part.corners) * frequency) / SPEED_OF_LIGHT);
  const tooLarge = !(inAir <= MOST_WAVELENGTHS_ACROSS);
  const wavelengths = Math.max(inAir, ...inMaterial);

  if (tooLarge || !isPlausible(wavelengths)) {
    const largest = parts[inMaterial.indexOf(Math.max(...inMaterial))] as Part | undefined;
    const file = largest?.kind === 'mesh file' ? largest : undefined;
    const inside = wavelengths > inAir ? `, and ${formatQuantity(wavelengths, '', 3)} in its material` : '';
    const message = [
      `The ${geometry.bodies.length > 0 ? 'antenna' : 'metal'} is ${formatQuantity(size, 'm')} across:`,
      `${formatQuantity(inAir, '', 3)} wavelengths at ${formatQuantity(frequency, 'Hz')}${inside}.`,
      ...(tooLarge ? [`The limit is ${MOST_WAVELENGTHS_ACROSS}.`] : []),
      'Are the units and the frequencies right?',
      ...(file ? [aboutMeshFiles(design)] : []),
      ...likelySlips(design, wavelengths, frequency),
    ].join(' ');
    const place = file?.place ?? design.placeOf(['units']);
    if (tooLarge) throw new InputError(message, place);
    warn?.(atPlace(place, message));
  } else questionSpecks(design, parts, size, warn);
}

function questionSpecks(design: Design, parts: readonly Part[], size: number, warn?: Warn): void {
  const speck = parts.find(({ kind, corners }) => kind !== 'polygon' && lengthOf(corners) < SMALLEST_PART * size);
  if (speck === undefined) return;
  const [own, whole] = [lengthOf(speck.corners), size].map((length) => formatQuantity(length, 'm'));
  const question = `This ${speck.kind} is only ${own} across, in an antenna of ${whole}. Is it in other units than the rest?`;
  warn?.(atPlace(speck.place, speck.kind === 'mesh file' ? `${question} ${aboutMeshFiles(design)}` : question));
}

function isPlausible(wavelengths: number): boolean {
  return wavelengths >= PLAUSIBLE.least && wavelengths <= PLAUSIBLE.most;
}

function unitOf({ metresPerUnit }: Design): string | undefined {
  return UNITS.find(({ metres }) => metres === metresPerUnit)?.name;
}

function aboutMeshFiles(design: Design): string {
  return `A mesh file has no unit of its own, and is read in the design's ${unitOf(design)}.`;
}

/** Another unit, or another prefix of the frequencies, that would make it plausible. */
function likelySlips(design: Design, wavelengths: number, frequency: number): string[] {
  const unit = UNITS.find(({ metres }) => isPlausible((wavelengths * metres) / design.metresPerUnit))?.name;
  const factor = PREFIX_SLIPS.find((each) => isPlausible(wavelengths * each));
  const slips = [
    ...(unit ? [`its lengths were in ${unit} and not ${unitOf(design)}`] : []),
    ...(factor ? [`the highest frequency were ${formatQuantity(frequency * factor, 'Hz')}`] : []),
  ];
  return slips.length > 0 ? [`It would have a usual size if ${slips.join(', or if ')}.`] : [];
}

function partsOf({ conductors, metalShapes, bodies }: Geometry): Part[] {
  const ofMesh = ({ vertices }: TriangleMesh): Pick<Part, 'kind' | 'corners'> => ({
    kind: 'mesh file',
    corners: boxRound(Array.from({ length: vertices.length / 3 }, (_, vertex) => vector3.at(vertices, vertex))),
  });
  const ofShape = (shape: Shape, place: Place = {}): Pick<Part, 'kind' | 'corners'> => {
    // This refuses a shape without a volume.
    withPlace(place, () => sizeOf(shape));
    return { kind: 'solid', corners: boxRoundShape(shape) };
  };
  return [
    ...conductors.map((conductor) => ({
      ...('mesh' in conductor ? ofMesh(conductor.mesh) : { kind: 'polygon' as const, corners: conductor.polygon }),
      refractiveIndex: 1,
      place: conductor.place,
    })),
    ...metalShapes.map(({ shape, place }) => ({ ...ofShape(shape, place), refractiveIndex: 1, place })),
    ...bodies.map((body) => ({
      ...('mesh' in body ? ofMesh(body.mesh) : ofShape(body, body.place)),
      refractiveIndex: Math.sqrt(body.medium.permittivity * body.medium.permeability),
      place: body.place,
    })),
  ];
}

function boxRoundShape(shape: Shape): Vector3[] {
  const { add, scale, subtract, unit } = vector3;
  if ('box' in shape) return [shape.box.from, shape.box.to];
  if ('sphere' in shape) {
    const { centre, radius } = shape.sphere;
    return [-radius, radius].map((reach) => add(centre, [reach, reach, reach]));
  }
  const { base, axis, radius, height } = shape.cylinder;
  const [x, y, z] = unit(axis).map((cosine) => radius * Math.sqrt(Math.max(0, 1 - cosine ** 2)));
  return [base, add(base, scale(unit(axis), height))].flatMap((end) => [subtract(end, [x, y, z]), add(end, [x, y, z])]);
}

function boxRound(points: readonly Vector3[]): Vector3[] {
  return [Math.min, Math.max].map((pick) =>
    points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1]), pick(a[2], b[2])]),
  );
}

/** The longest side of the box round the points. */
function lengthOf(points: readonly Vector3[]): number {
  const [lowest, highest] = boxRound(points);
  return Math.max(...vector3.subtract(highest, lowest));
}
