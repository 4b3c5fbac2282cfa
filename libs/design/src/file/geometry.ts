import { pathFrom, readInputBytes, type YamlPath } from '#lib/core';
import {
  drawCouplingElements,
  parseMeshFile,
  type Body,
  type Conductor,
  type CouplingElement,
  type GapLine,
} from '#lib/geometry';
import type { Vector3 } from '#lib/numerics';
import type { Design, MetalShape } from '../design.js';
import { readBody, readPoint, readShape, requireOneShape, type Shaped } from './bodies.js';
import type { ConductorData, CouplingElementData } from './geometry-schemas.js';
import type { ValueData } from './value-schemas.js';
import { metresPerUnitOf, refuse, type Source } from './source.js';
import type { ValueReader } from './values.js';

/** The share of the magnetic-field equation in each. A little ends the resonances, and more only adds its larger error. */
const EQUATIONS = { efie: 0, cfie: 0.2, mfie: 1 };

export async function readGeometry(source: Source, values: ValueReader): Promise<Design['geometry']> {
  const { mesh, gaps, groundPlane } = source.value;
  refuseUnsupported(source);
  const point = (data: readonly ValueData[], path: YamlPath): Shaped<Vector3> => readPoint(values, data, path);
  const ring = (data: readonly (readonly ValueData[])[], path: YamlPath): Shaped<Vector3[]> => {
    const corners = data.map((corner, index) => point(corner, [...path, index]));
    return (setting) => corners.map((corner) => corner(setting));
  };
  const conductor = async (data: ConductorData, path: YamlPath): Promise<Shaped<Conductor | MetalShape>> => {
    requireOneShape(source, data, path, ['polygon', 'file', 'box', 'cylinder', 'sphere']);
    if (data.holes && !data.polygon) refuse(source, [...path, 'holes'], 'Only a polygon has holes.');
    const place = source.placeOf(path);
    if (data.file !== undefined) {
      const file = pathFrom(source.file, data.file);
      const imported = parseMeshFile(await readInputBytes(file, place), file, metresPerUnitOf(source), source.warn);
      source.inputFiles.add(file);
      return () => ({ mesh: imported, place });
    }
    if (data.polygon === undefined) {
      const shape = readShape(source, values, data, path);
      return (setting) => ({ shape: shape(setting), place });
    }
    const outline = ring(data.polygon, [...path, 'polygon']);
    const holes = (data.holes ?? []).map((hole, index) => ring(hole, [...path, 'holes', index]));
    return (setting) => ({ polygon: outline(setting), holes: holes.map((hole) => hole(setting)), place });
  };
  const element = (name: string, data: CouplingElementData): Shaped<CouplingElement> => {
    const path = ['gaps', name];
    const at = point(data.at, [...path, 'at']);
    const [x, y, z] = data.along;
    const length = values.readDimension(data.length, [...path, 'length']);
    const [clearance, width, feedWidth, height] = (['clearance', 'width', 'feedWidth', 'height'] as const).map((key) =>
      data[key] === undefined ? undefined : values.readDimension(data[key], [...path, key]),
    );
    return (setting) => ({
      name,
      type: data.type,
      at: at(setting),
      along: [x, y, z],
      length: length.at(setting),
      clearance: clearance?.at(setting),
      width: width?.at(setting),
      feedWidth: feedWidth?.at(setting),
      height: height?.at(setting),
      place: source.placeOf(path),
    });
  };
  const gap = (name: string): Shaped<GapLine | CouplingElement> => {
    const data = gaps[name];
    if ('type' in data) return element(name, data);
    const [from, to] = (['from', 'to'] as const).map((end) => point(data[end], ['gaps', name, end]));
    const [x, y, z] = data.direction;
    return (setting) => ({
      name,
      from: from(setting),
      to: to(setting),
      direction: [x, y, z],
      place: source.placeOf(['gaps', name]),
    });
  };

  const conductors: Shaped<Conductor | MetalShape>[] = [];
  for (const [index, data] of (source.value.conductors ?? []).entries())
    conductors.push(await conductor(data, ['conductors', index]));
  const bodies: Shaped<Body>[] = [];
  for (const [index, data] of (source.value.dielectrics ?? []).entries())
    bodies.push(await readBody(source, values, data, ['dielectrics', index]));
  const feeds = source.names.gaps.map(gap);
  const maxEdge = mesh?.maxEdge === undefined ? undefined : values.readDimension(mesh.maxEdge, ['mesh', 'maxEdge']);
  const ground = groundPlane && values.readDimension(groundPlane.z, ['groundPlane', 'z']);
  return (overrides) => {
    const setting = { positions: new Map<string, string>(), overrides };
    const metal = conductors.map((shaped) => shaped(setting));
    const boards = metal.filter((part): part is Conductor => !('shape' in part));
    const listed = feeds.map((shaped) => shaped(setting));
    const elements = listed.filter((feed) => 'type' in feed);
    const drawn = drawCouplingElements(elements, boards);
    return {
      conductors: [...boards, ...drawn.flatMap((each) => each.metal)],
      metalShapes: metal.filter((part) => 'shape' in part),
      bodies: bodies.map((shaped) => shaped(setting)),
      magneticShare: EQUATIONS[source.value.equation ?? 'efie'],
      gaps: listed.map((feed) => ('type' in feed ? drawn[elements.indexOf(feed)].gap : feed)),
      maxEdge: maxEdge?.at(setting),
      grading: mesh?.grading,
      ground: ground?.at(setting),
    };
  };
}

function refuseUnsupported(source: Source): void {
  const { dielectrics, conductors, groundPlane, metal, equation = 'efie' } = source.value;
  if (dielectrics && groundPlane)
    refuse(
      source,
      ['groundPlane'],
      'Dielectrics over an infinite ground plane are not supported. Draw a finite plate, a little apart from them.',
    );
  const metalKey = source.names.gaps.length > 0 ? 'gaps' : metal && 'metal';
  if (dielectrics && !conductors && metalKey)
    refuse(source, [metalKey], `The design has "${metalKey}", but no conductors.`);
  const other = dielectrics ? 'dielectrics' : groundPlane ? 'a ground plane' : metal && 'lossy metal';
  if (equation !== 'efie' && other)
    refuse(source, ['equation'], `The ${equation.toUpperCase()} together with ${other} is not supported. Use efie.`);
}
