import {
  capacitor,
  divider,
  hybrid,
  inductor,
  line,
  phaseShifter,
  reflectiveSwitch,
  resistor,
  transformer,
  type Element,
} from '#lib/circuit';
import { LIMITS, refuseBeyond, SPEED_OF_LIGHT } from '#lib/core';
import type { Component } from '../design.js';
import { readQuantities, type Quantities } from './component-quantities.js';
import type { Nodes } from './nodes.js';
import type { ComponentData } from './component-schemas.js';
import { atPosition, controlAt, entriesByPosition, refuse, type Source } from './source.js';
import { readTouchstonePart } from './touchstone-part.js';
import type { ValueReader } from './values.js';

type FixedType = Exclude<ComponentData['type'], 'switch' | 'touchstone'>;

const MATCHED = { impedance: 50, loss: 0 };

// The schema requires `value`, `phase` and `ratio`; their defaults are for the compiler.
const BUILDERS: Record<FixedType, (nodes: readonly number[], quantities: Quantities) => Element> = {
  resistor: ([a, b], { value = 0, inductance, capacitance }) => resistor([a, b], value, inductance, capacitance),
  inductor: ([a, b], quantities) => inductor([a, b], { value: 0, ...quantities }),
  capacitor: ([a, b], quantities) => capacitor([a, b], { value: 0, ...quantities }),
  line: (nodes, quantities) => line(nodes, { ...MATCHED, ...quantities, delay: delayOf(quantities) }),
  divider: (nodes, quantities) => divider(nodes, { ...MATCHED, ...quantities }),
  phaseShifter: (nodes, quantities) => phaseShifter(nodes, { ...MATCHED, ...quantities }, quantities.phase ?? 0),
  hybrid: (nodes, quantities) => hybrid(nodes, { ...MATCHED, ...quantities }),
  transformer: ([a, b, c, d], { ratio = 1 }) => transformer([a, b], [c, d], ratio),
};

/** Keys that mean nothing without another. */
const COMPANIONS = {
  qAt: 'q',
  lossAt: 'loss',
  length: 'velocityFactor',
  velocityFactor: 'length',
  angle: 'angleAt',
  angleAt: 'angle',
};

function delayOf({ delay, length, velocityFactor = 1, angle = 0, angleAt = 1 }: Quantities): number {
  return delay ?? (length === undefined ? angle / (360 * angleAt) : length / (velocityFactor * SPEED_OF_LIGHT));
}

export async function readComponent(
  source: Source,
  values: ValueReader,
  nodes: Nodes,
  name: string,
  frequencies: readonly number[],
): Promise<Component> {
  const data = source.value.circuit[name];
  const path = ['circuit', name];
  checkKeys(source, name, data);
  const { at: quantitiesAt, quantities, controls } = readQuantities(source, values, name);
  const component = (elements: Component['elements'], ...own: string[]): Component => ({
    name,
    type: data.type,
    quantities,
    controls: [...new Set([...own, ...controls])],
    elements,
  });

  if (data.type === 'switch') {
    const control = controlAt(source, [...path, 'by'], data.by);
    const common = nodes.connect(data.common, [...path, 'common']);
    const entries = entriesByPosition(source, [...path, 'throws'], control, data.throws);
    const numbers = new Map<string | null, number>();
    for (const [position, node] of entries) {
      if (node !== null && !numbers.has(node))
        numbers.set(node, nodes.connect(node, [...path, 'throws', position], true));
    }
    const selections = new Map(entries.map(([position, node]) => [position, numbers.get(node)]));
    const elements: Component['elements'] = (setting, _, adjust) => {
      const { onResistance = 0, offCapacitance = 0 } = quantitiesAt(setting, adjust);
      const selected = atPosition(selections, control.name, setting.positions);
      return reflectiveSwitch({ common, throws: [...numbers.values()], selected, onResistance, offCapacitance });
    };
    return component(elements, control.name);
  }

  const lumped = ['resistor', 'inductor', 'capacitor'].includes(data.type);
  if (lumped && data.nodes[0] === data.nodes[1])
    refuse(source, [...path, 'nodes'], `Both ends of ${name} are on "${data.nodes[0]}".`);
  refuseBeyond(LIMITS.ports, data.nodes.length, `nodes on ${name}`, source.placeOf([...path, 'nodes']));
  const numbers = data.nodes.map((node, index) => nodes.connect(node, [...path, 'nodes', index], !lumped));
  if (data.type === 'touchstone') {
    const elements = await readTouchstonePart(source, name, data, numbers, frequencies);
    return typeof data.file === 'string' ? component(elements) : component(elements, data.file.by);
  }
  const build = BUILDERS[data.type];
  return component((setting, _, adjust) => [build(numbers, quantitiesAt(setting, adjust))]);
}

function checkKeys(source: Source, name: string, data: ComponentData): void {
  for (const [key, companion] of Object.entries(COMPANIONS)) {
    if (key in data && !(companion in data))
      refuse(source, ['circuit', name, key], `${name} has "${key}", which needs "${companion}" too.`);
  }
  if (data.type === 'line' && ['delay', 'length', 'angle'].filter((key) => key in data).length !== 1) {
    refuse(source, ['circuit', name], `Give the line ${name} one of "delay", "length" and "angle".`);
  }
}
