import { parse } from 'node:path';
import { parseYaml, readInputText, type Place, type Warn } from '#lib/core';
import type { Component, Design } from '../design.js';
import { readComponent } from './components.js';
import { checkCounts } from './counts.js';
import { readFrequencies } from './frequencies.js';
import { readFrequencyScale } from './frequency-scale.js';
import { readGeometry } from './geometry.js';
import { readImportedAntenna } from './imported-antenna.js';
import { readMetal } from './metal.js';
import { Nodes } from './nodes.js';
import { designSchema } from './schema.js';
import { metresPerUnitOf, sourceOf } from './source.js';
import { distinctStates, readControls, readStates } from './states.js';
import { ValueReader } from './values.js';

export interface LoadOptions {
  readonly warn?: Warn;
  /** The place in another file that names the design. */
  readonly namedAt?: Place;
}

/** Finds all that can be wrong with a design, in every state, short of meshing it. */
export async function loadDesign(file: string, { warn = () => undefined, namedAt }: LoadOptions = {}): Promise<Design> {
  const source = sourceOf(parseYaml(await readInputText(file, namedAt), file, designSchema), warn);
  checkCounts(source);
  const frequencies = readFrequencies(source);
  const antenna = await readImportedAntenna(source);
  const metal = readMetal(source);
  const controls = readControls(source);
  const states = readStates(source, controls);
  const values = new ValueReader(source);
  const geometry = await readGeometry(source, values);
  const frequencyScale = readFrequencyScale(source, values);

  const nodes = new Nodes(source);
  const components: Component[] = [];
  for (const name of source.names.circuit)
    components.push(await readComponent(source, values, nodes, name, frequencies));
  const ports = nodes.readPorts();
  nodes.checkLooseEnds();
  values.warnOfUnused();

  const statesByComponent = components.map((component) => distinctStates(component.controls, states));
  const designWith = (overrides: ReadonlyMap<string, number>): Design => {
    // Building the elements checks their values.
    components.forEach(({ elements }, at) => {
      for (const { positions } of statesByComponent[at]) elements({ positions, overrides }, []);
    });
    return {
      file,
      name: source.value.name ?? parse(file).name,
      metresPerUnit: metresPerUnitOf(source),
      frequencies,
      metal,
      antenna,
      frequencyScale: frequencyScale(overrides),
      ports,
      controls,
      states,
      parameters: values.parameters(overrides),
      overrides,
      inputFiles: [...source.inputFiles],
      nodes: nodes.names,
      components,
      geometry,
      placeOf: (path) => source.placeOf(path),
      withParameters: (changes) => designWith(new Map([...overrides, ...changes])),
    };
  };
  return designWith(new Map());
}
