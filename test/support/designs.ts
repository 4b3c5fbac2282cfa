import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadDesign } from '#lib/design';
import { scratchFolder } from './command-line.js';

/** A strip dipole on a coarse mesh, in seven lines; a test adds its circuit and ports. */
export const DIPOLE = `units: mm
frequencies: { start: 0.8 GHz, stop: 1.6 GHz, points: 17 }
mesh: { maxEdge: 8, grading: false }
conductors:
  - polygon: [[-60, -1, 0], [60, -1, 0], [60, 1, 0], [-60, 1, 0]]
gaps:
  feed: { from: [0, -1, 0], to: [0, 1, 0], direction: [1, 0, 0] }
`;

/** The same with its length as a parameter, and a tuning coil. */
export const VARIABLE_DIPOLE = `${DIPOLE.replaceAll('-60', '-$length/2').replaceAll('60', '0.5*$length')}
parameters: { length: 120, coil: 0 nH }
circuit:
  L: { type: inductor, nodes: [p, feed], value: $coil }
ports: { P1: p }
`;

export function writeDesign(text: string, others: Record<string, string> = {}): string {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries({ 'design.yaml': text, ...others }))
    writeFileSync(join(folder, name), content);
  return join(folder, 'design.yaml');
}

export const designOf = (text: string, others?: Record<string, string>) => loadDesign(writeDesign(text, others));

/** The entries of a long YAML list or mapping. */
export const many = (count: number, entry: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => entry(at)).join(', ');
