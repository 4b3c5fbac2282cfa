import { grounded } from '#lib/circuit';
import { formatQuantity, pathFrom, withPlace, type YamlPath } from '#lib/core';
import { interpolate, readNetwork, renormalise, withinRange, type Network } from '#lib/network';
import type { Component } from '../design.js';
import type { ComponentData } from './component-schemas.js';
import { atPosition, controlAt, entriesByPosition, refuse, type Source } from './source.js';

const REFERENCE = 50;

/** `frequencies` are the design's, all of which every file must cover. */
export async function readTouchstonePart(
  source: Source,
  name: string,
  { file }: Extract<ComponentData, { type: 'touchstone' }>,
  nodes: readonly number[],
  frequencies: readonly number[],
): Promise<Component['elements']> {
  const path = ['circuit', name, 'file'];
  const read = async (written: string, at: YamlPath): Promise<Network> => {
    const partFile = pathFrom(source.file, written);
    const network = await readNetwork(partFile, source.warn, source.placeOf(at));
    source.inputFiles.add(partFile);
    if (network.ports !== nodes.length)
      refuse(source, at, `${written} has ${network.ports} ports, but ${name} has ${nodes.length} nodes.`);
    const ends = (list: readonly number[]): [number, number] => [list[0], list[list.length - 1]];
    if (!ends(frequencies).every((end) => withinRange(end, ...ends(network.frequencies)))) {
      const [has, needs] = [network.frequencies, frequencies].map((list) =>
        ends(list)
          .map((end) => formatQuantity(end, 'Hz'))
          .join(' to '),
      );
      refuse(source, at, `${written} covers ${has}, but the design needs ${needs}. Data is never extrapolated.`);
    }
    const part = withPlace(source.placeOf(at), () => renormalise(network, REFERENCE));
    interpolate(part, frequencies, (message) => source.warn(`${partFile}: ${message}`));
    return part;
  };
  const interpolated = new WeakMap<readonly number[], Map<Network, Network>>();
  const elementsOf = (network: Network, grid: readonly number[]): ReturnType<Component['elements']> => {
    // A fit asks for the same grid many times.
    const known = interpolated.get(grid) ?? new Map<Network, Network>();
    const part = known.get(network) ?? interpolate(network, grid);
    interpolated.set(grid, known.set(network, part));
    const { s } = part;
    return [grounded(nodes, REFERENCE, (_, point) => s[point])];
  };

  if (typeof file === 'string') {
    const network = await read(file, path);
    return (_, grid) => elementsOf(network, grid);
  }
  const control = controlAt(source, [...path, 'by'], file.by);
  const networks = new Map<string, Network>();
  for (const [position, written] of entriesByPosition(source, [...path, 'values'], control, file.values)) {
    networks.set(position, await read(written, [...path, 'values', position]));
  }
  return ({ positions }, grid) => elementsOf(atPosition(networks, control.name, positions), grid);
}
