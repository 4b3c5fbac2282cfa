import { expect, it } from 'vitest';
import { designOf, DIPOLE } from '../../../test/support/designs.js';
import { checkSize } from './size-checks.js';

const RESONATOR = `units: mm
frequencies: [3 GHz, 5 GHz]
dielectrics: [{ cylinder: { base: [0, 0, 0], radius: 5.25, height: 4.6 }, permittivity: 38 }]`;
const stl = (size: number) =>
  `solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex ${size} 0 0\nvertex 0 ${size} 0\nendloop\nendfacet\nendsolid\n`;
const withFile = (name: string) => DIPOLE.replace('conductors:', `conductors:\n  - file: ${name}.stl`);

async function remarksOn(text: string): Promise<string> {
  const design = await designOf(text, { 'metres.stl': stl(0.02), 'microns.stl': stl(20_000) });
  const warnings: string[] = [];
  try {
    checkSize(design, design.geometry(design.overrides), (message) => warnings.push(message));
  } catch (error) {
    return `Refused: ${error}`;
  }
  return warnings.join('\n');
}

it.each([
  [
    DIPOLE.replace('mm', 'm'),
    /^Refused.*:1:1: .*640 wavelengths.*in millimetres and not metres, or if .* were 1.6 MHz/,
  ],
  [DIPOLE.replace('mm', 'in'), /^[^R].*16.3 wavelengths.*in millimetres and not inches/],
  [DIPOLE.replaceAll('60', '0.06').replaceAll('1, 0]', '0.001, 0]'), /120 µm across.*in metres and not millimetres/],
  [DIPOLE.replaceAll('60', '2.36'), /0.0252 wavelengths.*in inches and not millimetres/],
  [DIPOLE.replaceAll('GHz', 'MHz'), /highest frequency were 1.6 GHz/],
  [
    RESONATOR.replace('mm', 'cm'),
    /1.75 wavelengths at 5 GHz, and 10.8 in its material.*in millimetres and not centimetres/,
  ],
  [RESONATOR.replaceAll('GHz', 'MHz'), /highest frequency were 5 GHz/],
  [withFile('microns'), /^Refused.*:5:5: .*mesh file has no unit.*in micrometres and not millimetres/],
  [withFile('metres'), /:5:5: This mesh file is only 20 µm across/],
])('names the likely cause of implausible size %#', async (text, remark) => {
  expect(await remarksOn(text)).toMatch(remark);
});

it('has no remark on a usual antenna, nor on small solids that lie apart', async () => {
  const spheres = [0, 100].map((x) => `{ sphere: { centre: [${x}, 0, 0], radius: 1 } }`);
  for (const text of [DIPOLE, RESONATOR, `units: mm\nfrequencies: [1 GHz]\nconductors: [${spheres.join(', ')}]`])
    expect(await remarksOn(text)).toBe('');
});
