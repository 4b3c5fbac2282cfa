import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { InputError } from '#lib/core';
import { ComplexMatrix } from '#lib/numerics';
import { VARIABLE_DIPOLE, writeDesign } from '../../../../test/support/designs.js';
import { meshDesign } from '../meshing.js';
import { solveState } from '../prediction.js';
import { loadDesign } from './load-design.js';

const CIRCUIT = `frequencies: [1 GHz, 1.5 GHz]
frequencyScale: $casing
antenna: { file: part.s2p, gaps: [g1, g2], efficiency: 0.8 }
controls: { band: [low, high], tuner: [0, 1, 2] }
states: { first: { band: low, tuner: 0 }, second: { band: high, tuner: 2 } }
parameters:
  casing: { value: 1, fit: [0.9, 1.1] }
  stray: { value: 1 nH, fit: [0, 4 nH] }
  tuned: [{ by: band, values: { low: 3 nH, high: $stray/2 } }, $stray]
circuit:
  L: { type: inductor, nodes: [a, g1], value: $tuned, q: 40, qAt: 1 GHz, selfResonance: 6 GHz }
  C: { type: capacitor, nodes: [b, g1], value: { by: tuner, from: 1p, to: 3p }, q: 100, resistance: 0.1 }
  S: { type: switch, by: band, common: c, throws: { low: a, high: b }, onResistance: 2, offCapacitance: 0.1p }
  line: { type: line, nodes: [d, c], length: 30 mm, velocityFactor: 0.7, loss: 0.1, lossAt: 1G, impedance: 60 }
  stub: { type: line, nodes: [d, open], angle: 30, angleAt: 1G }
  part: { type: touchstone, nodes: [e, g2], file: { by: band, values: { low: part.s2p, high: part.s2p } } }
  H: { type: hybrid, nodes: [f, g, d, e], loss: 0.3 }
  T: { type: transformer, nodes: [h, gnd, g, gnd], ratio: 2 }
  shift: { type: phaseShifter, nodes: [i, h], phase: 45 }
  D: { type: divider, nodes: [j, f, k] }
  R: { type: resistor, nodes: [k, gnd], value: 50, inductance: 0.2n, capacitance: 50f }
ports: { P1: i, P2: { node: j, impedance: 75 } }
`;
const BOARD = `name: board
units: mm
frequencies: { start: 1 GHz, stop: 2 GHz, points: 3 }
mesh: { maxEdge: 15, grading: false }
metal: { conductivity: 58 MS/m, thickness: 35 um, faces: 2 }
groundPlane: { z: -10 }
conductors:
  - polygon: [[0, 0, 0], [40, 0, 0], [40, 20, 0], [0, 20, 0]]
    holes: [[[10, 5, 0], [20, 5, 0], [15, 10, 0]]]
gaps:
  feed: { type: ice, at: [5, 20, 0], along: [1, 0, 0], length: 10, clearance: 2, width: 2, feedWidth: 2, height: 3 }
ports: { P1: feed }
`;
const SOLIDS = `units: cm
frequencies: [500 MHz]
mesh: { maxEdge: 5 }
conductors: [{ box: { centre: [0, 0, 20], size: [2, 2, 2] } }]
dielectrics:
  - { cylinder: { base: [0, 0, 0], axis: [0, 1, 1], radius: 2, height: 2 }, permittivity: 4, lossTangent: 0.02 }
  - { box: { from: [10, 0, 0], to: [12, 2, 2] }, permeability: 2, conductivity: 1 mS/m, maxEdge: 4 }
`;
const SPHERE =
  'units: m\nfrequencies: [10 MHz]\nequation: cfie\nconductors: [{ sphere: { radius: 1, center: [0, 0, 0] } }]';
const DESIGNS = [CIRCUIT, CIRCUIT, VARIABLE_DIPOLE, BOARD, SOLIDS, SPHERE];

// prettier-ignore
const NAMES = ['__proto__', 'constructor', 'toString', 'a/b', 'CON', '', ' ', 'gnd', 'g1', 'low', 'by', 'value', 'type', '<<', 'é\n', 0, 1.5, null, true, ['a']];
const EXTREMES = [0, -1, 1e-5, 1e-12, 1e-160, 1e-320, 1e5, 1e12, 1e160, 1e308, -1e308];
// prettier-ignore
const VALUES = [
  ...NAMES, Infinity, NaN, '1e999', '1e308 T', '3,5 nH', [], [[]], {}, [0, 0, 0],
  [1e308, 1e308], '$', '$stray', '$tuned', '$length', '$constructor', '1e308*$length*1e9', '$casing/0', '$coil - $coil',
  { by: 'band', from: 1, to: -1 },
];

const mutation = fc.record({
  kind: fc.constantFrom('drop', 'swap', 'copy', 'rename', 'replace', 'extreme', 'extreme'),
  at: fc.noBias(fc.nat()),
  other: fc.noBias(fc.nat()),
});

/** Each entry of each list and mapping, as its container and its key. */
function slotsOf(node) {
  const entries = node instanceof Map || Array.isArray(node) ? [...node.entries()] : [];
  return entries.flatMap(([key, value]) => [{ parent: node, key, value }, ...slotsOf(value)]);
}

function mutate(root, { kind, at, other }) {
  const slots = slotsOf(root).filter(
    ({ value }) => kind !== 'extreme' || /^-?[\d$]/.test(typeof value === 'object' ? '' : value),
  );
  if (slots.length === 0) return;
  const [slot, second] = [slots[at % slots.length], slots[other % slots.length]];
  const put = ({ parent, key }, value) =>
    parent instanceof Map ? parent.set(key, structuredClone(value)) : (parent[key] = structuredClone(value));
  if (kind === 'replace') put(slot, VALUES[other % VALUES.length]);
  else if (kind === 'extreme') put(slot, EXTREMES[other % EXTREMES.length]);
  else if (kind === 'copy') put(slot, second.value);
  else if (kind === 'swap') {
    const first = structuredClone(slot.value);
    put(slot, second.value);
    put(second, first);
  } else if (Array.isArray(slot.parent))
    slot.parent.splice(slot.key, 1, ...(kind === 'drop' ? [] : [slot.value, slot.value]));
  else {
    slot.parent.delete(slot.key);
    if (kind === 'rename') slot.parent.set(NAMES[other % NAMES.length], slot.value);
  }
}

/** All that is made of a design short of solving its fields, for which a matched load stands in. */
async function numbersOf(file: string): Promise<number[]> {
  const design = await loadDesign(file);
  const structure = design.antenna ? undefined : meshDesign(design);
  const gaps = (design.antenna ?? structure)!.gaps.length;
  const load = ComplexMatrix.from(gaps, gaps, (row, column) => ({ re: row === column ? 0.02 : 0, im: 0 }));
  const model = { frequencies: design.frequencies.slice(0, 1), admittance: [load] };
  return [
    ...design.frequencies,
    ...design.frequencyScale.range,
    ...design.parameters.map(({ value }) => value ?? 0),
    ...(structure?.mesh.vertices ?? []),
    ...design.states.flatMap(({ positions }) => [...solveState(design, model, positions)[0].s.data]),
  ];
}

it('makes finite numbers of a damaged design, or refuses it with a place', async () => {
  const file = writeDesign('', { 'part.s2p': '# GHz S RI R 50\n0.5 0.1 0 0.5 0 0.5 0 0 0\n2 0 0.1 0.5 0 0.5 0 0 0\n' });
  const damaged = fc
    .tuple(fc.constantFrom(...DESIGNS), fc.array(mutation, { minLength: 1, maxLength: 2 }))
    .map(([text, mutations]) => {
      const root = parse(text, { mapAsMap: true });
      for (const each of mutations) mutate(root, each);
      return stringify(root, { collectionStyle: 'flow', aliasDuplicateObjects: false, lineWidth: 0 });
    });
  for (const text of DESIGNS) {
    writeFileSync(file, text);
    await numbersOf(file);
  }
  const property = fc.asyncProperty(damaged, async (text) => {
    writeFileSync(file, text);
    const outcome = await numbersOf(file).catch((error) => error);
    if (Array.isArray(outcome)) return void expect(outcome.filter((value) => !Number.isFinite(value))).toEqual([]);
    if (!(outcome instanceof InputError)) throw outcome;
    expect(outcome.place?.file, outcome.message).toBeDefined();
    if (!text.includes('.nan')) expect(outcome.reason).not.toMatch(/undefined|\[object|NaN/);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
