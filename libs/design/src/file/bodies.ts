import { formatQuantity, InputError, parseQuantity, pathFrom, readInputBytes, type YamlPath } from '#lib/core';
import { parseMeshFile, type Body, type Medium, type Shape } from '#lib/geometry';
import { vector3, type Vector3 } from '#lib/numerics';
import type { Setting } from '../design.js';
import type { BodyData, ShapeData } from './geometry-schemas.js';
import type { ValueData } from './value-schemas.js';
import { metresPerUnitOf, refuse, type Source } from './source.js';
import type { ValueReader } from './values.js';

export type Shaped<Result> = (setting: Setting) => Result;

/** S/m. Sea water has 5. Beyond this the skin is thinner than any mesh, and the body is as good as metal. */
const MOST_CONDUCTIVITY = 100;

export function readPoint(values: ValueReader, data: readonly ValueData[], path: YamlPath): Shaped<Vector3> {
  const [x, y, z] = data.map((coordinate, axis) => values.readDimension(coordinate, [...path, axis]));
  return (setting) => [x.at(setting), y.at(setting), z.at(setting)];
}

/** The box, cylinder or sphere at `path`. */
export function readShape(
  source: Source,
  values: ValueReader,
  { box, cylinder, sphere }: ShapeData,
  path: YamlPath,
): Shaped<Shape> {
  const point = (data: readonly ValueData[], ...keys: string[]): Shaped<Vector3> =>
    readPoint(values, data, [...path, ...keys]);
  const length = (data: ValueData, ...keys: string[]): Shaped<number> =>
    values.readDimension(data, [...path, ...keys]).at;
  for (const [key, data] of Object.entries({ box, sphere }))
    if (data?.centre && data.center) refuse(source, [...path, key, 'center'], 'Give "centre" or "center", not both.');
  if (sphere) {
    const [centre, radius] = [
      point(sphere.centre ?? sphere.center ?? [0, 0, 0], 'sphere', 'centre'),
      length(sphere.radius, 'sphere', 'radius'),
    ];
    return (setting) => ({ sphere: { centre: centre(setting), radius: radius(setting) } });
  }
  if (cylinder) {
    const [base, [x, y, z]] = [point(cylinder.base, 'cylinder', 'base'), cylinder.axis];
    const [radius, height] = (['radius', 'height'] as const).map((key) => length(cylinder[key], 'cylinder', key));
    return (setting) => ({
      cylinder: { base: base(setting), axis: [x, y, z], radius: radius(setting), height: height(setting) },
    });
  }
  const given = new Map(
    Object.entries(box ?? {}).map(([key, data]) => [key === 'center' ? 'centre' : key, point(data, 'box', key)]),
  );
  const [from, to, centre, size] = ['from', 'to', 'centre', 'size'].map((key) => given.get(key));
  const start: Shaped<Vector3> | undefined =
    centre && size ? (setting) => vector3.subtract(centre(setting), vector3.scale(size(setting), 0.5)) : from;
  const end: Shaped<Vector3> | undefined = start && size ? (setting) => vector3.add(start(setting), size(setting)) : to;
  if (given.size !== 2 || !start || !end)
    refuse(
      source,
      [...path, 'box'],
      'Give a box "from" and "to", which are opposite corners, or its "size" and either "centre" or "from".',
    );
  return (setting) => ({ box: { from: start(setting), to: end(setting) } });
}

export function requireOneShape(source: Source, data: object, path: YamlPath, keys: readonly string[]): void {
  if (keys.filter((key) => key in data).length !== 1)
    refuse(source, path, `Give one of ${keys.map((key) => `"${key}"`).join(', ')}.`);
}

export async function readBody(
  source: Source,
  values: ValueReader,
  data: BodyData,
  path: YamlPath,
): Promise<Shaped<Body>> {
  requireOneShape(source, data, path, ['box', 'cylinder', 'sphere', 'file']);
  const place = source.placeOf(path);
  const medium = readMedium(source, values, data, path);
  const maxEdge = data.maxEdge === undefined ? undefined : values.readDimension(data.maxEdge, [...path, 'maxEdge']);
  if (data.file === undefined) {
    const shape = readShape(source, values, data, path);
    return (setting) => ({ ...shape(setting), medium: medium(setting), maxEdge: maxEdge?.at(setting), place });
  }
  if (maxEdge) refuse(source, [...path, 'maxEdge'], 'A mesh file is used as it is, so it takes no maxEdge.');
  const file = pathFrom(source.file, data.file);
  const mesh = parseMeshFile(await readInputBytes(file, place), file, metresPerUnitOf(source), source.warn);
  source.inputFiles.add(file);
  return (setting) => ({ mesh, medium: medium(setting), place });
}

function readMedium(source: Source, values: ValueReader, data: BodyData, path: YamlPath): Shaped<Medium> {
  if (data.permittivity === undefined && data.permeability === undefined)
    refuse(source, path, 'Give the body a relative "permittivity", a "permeability", or both.');
  const ratio = (
    key: 'permittivity' | 'permeability' | 'lossTangent' | 'magneticLossTangent',
    least: number,
    most: number,
    hint: string,
  ): Shaped<number> => {
    const value = values.readDimension(data[key] ?? least, [...path, key], '');
    return (setting) => {
      const found = value.at(setting);
      if (!(found >= least && found <= most))
        refuse(
          source,
          [...path, key],
          `The ${key} is ${formatQuantity(found, '')}, and must lie between ${least} and ${most}. ${hint}`,
        );
      return found;
    };
  };
  const [permittivity, permeability] = (['permittivity', 'permeability'] as const).map((key) =>
    ratio(key, 1, 1e4, 'It is relative to that of free space.'),
  );
  const [lossTangent, magneticLossTangent] = (['lossTangent', 'magneticLossTangent'] as const).map((key) =>
    ratio(key, 0, 10, 'FR-4 has 0.02.'),
  );
  const conductivity = readConductivity(source, data.conductivity ?? 0, [...path, 'conductivity']);
  return (setting) => ({
    permittivity: permittivity(setting),
    permeability: permeability(setting),
    conductivity,
    lossTangent: lossTangent(setting),
    magneticLossTangent: magneticLossTangent(setting),
  });
}

/** NaN if it is not one. */
export function parseConductivity(typed: string | number): number {
  try {
    return parseQuantity(typeof typed === 'string' ? typed.replace(/S\s*\/\s*m\s*$/, 'S') : typed, 'S');
  } catch (error) {
    if (error instanceof InputError) return NaN;
    throw error;
  }
}

function readConductivity(source: Source, typed: string | number, path: YamlPath): number {
  const conductivity = parseConductivity(typed);
  if (conductivity >= 0 && conductivity <= MOST_CONDUCTIVITY) return conductivity;
  refuse(
    source,
    path,
    `"${typed}" is not the conductivity of a dielectric, from 0 to ${MOST_CONDUCTIVITY} S/m, such as 1 mS/m. Metal goes under "conductors".`,
  );
}
