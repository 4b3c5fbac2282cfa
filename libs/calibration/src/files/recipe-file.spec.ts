import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../../test/support/command-line.js';
import { solveRecipe } from './recipe-file.js';

const flat = (value, ohms = 50, stop = 3) => `# GHz S RI R ${ohms}\n1 ${value} 0\n${stop} ${value} 0\n`;
/** A perfect analyser, so that any error term is the work of a definition. */
const FILES = {
  'a.s1p': flat(-1),
  'b.s1p': flat(1),
  'c.s1p': flat(0),
  'open.s1p': flat(1),
  'short.s1p': flat(-1),
  'load75.s1p': flat(-0.2, 75, 4),
  'narrow.s1p': flat(0, 50, 2),
  'kit.yaml': 'standards:\n  Short: {}\n  Open: { C0: 0 fF }\n  mine: { kind: load, data: load75.s1p }\n',
  'thru.s2p': '# GHz S MA R 50\n1 0 0 1 -3.6 1 -3.6 0 0\n3 0 0 1 -10.8 1 -10.8 0 0\n',
  'line.yaml': 'standards: { short: {}, open: {}, load: {}, line: { kind: thru, delay: 10 } }',
  'through.yaml': 'standards: { short: {}, open: {}, load: {}, Through: { delay: 10 } }',
  'farads.yaml': 'standards:\n  open: { c0: 49.4e-15 }\n',
};
const recipe = (load, head = '') => `method: SOL
standards:
  - { raw: a.s1p, definition: short }
  - { raw: b.s1p, definition: open }
  - { raw: c.s1p, ${load} }
${head}`;

function solve(text) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries({ ...FILES, 'recipe.yaml': text }))
    writeFileSync(join(folder, name), content);
  return solveRecipe(join(folder, 'recipe.yaml'), () => {});
}

describe('a recipe', () => {
  it.each([
    ['definition: Match', '', 0],
    ['type: load', 'kit: ideal', 0],
    ['definition: 0', '', 0],
    [
      "Port: '1', Definition: { Type: Match, Offset_Delay: 0 }",
      'Analyzer: { Manufacturer: a, Model: b, serial_number: c }',
      0,
    ],
    ['definition: load75.s1p', '', 0],
    ['definition: mine', 'kit: kit.yaml', 0],
    // The analyser reads 0 from 50 Ω, so it reads 0.2 from the 75 Ω reference.
    ['definition: load75.s1p', 'reference: 75 ohm', 0.2],
    ['definition: { kind: load, resistance: 75 }', '', -0.2],
  ])('takes %s (%s)', async (load, head, directivity) => {
    const { terms, reference } = await solve(recipe(load, head));
    expect(terms.get(1, 0, 0).leakage.re).toBeCloseTo(directivity, 12);
    expect(reference).toBe(head.includes('75') ? 75 : 50);
  });

  it.each([
    ['definition: laod', '', /recipe.yaml:5:5: .*Did you mean "load"/],
    ['port: 1, ports: 1', '', /ports is given twice/],
    ['definition: { c0: 1 }', '', /recipe.yaml:5:5: Coefficients need a kind/],
    ['definition: { kind: open, c0: 1, cO: 2 }', '', /Unknown key "cO"/],
    ['port: 1', '', /recipe.yaml:5:5: c.s1p needs a definition/],
    ['definition: narrow.s1p', '', /narrow.s1p: .*never extrapolated/],
    ['definition: load', 'kit: kit.yaml', /"load" is not in the kit/],
    ['definition: load', 'kit: farads.yaml', /farads.yaml:2:.*units of 1e-15 F/],
  ])('refuses %s (%s)', async (load, head, message) => {
    await expect(solve(recipe(load, head))).rejects.toThrow(message);
  });

  it('doubts an open and a short whose names are swapped, and the example kit', async () => {
    const swapped = recipe('definition: load', 'kit: example')
      .replace('a.s1p', 'open.s1p')
      .replace('b.s1p', 'short.s1p');
    expect((await solve(swapped)).warnings.join()).toMatch(/is an example.*open.s1p is defined as short/);
  });
});

describe("a kit's thru of 10 ps is never taken for a flush one", () => {
  const solveWith = (kit, thru) =>
    solve(`${recipe('definition: load').replace('SOL', 'one-path')}  - { raw: thru.s2p, ${thru} }\nkit: ${kit}.yaml`);

  it.each([
    ['line', 'kind: thru, definition: line'],
    ['line', 'definition: line'],
    ['through', 'definition: thru'],
    ['through', 'definition: flush, delay: 10 ps'],
  ])('in the kit %s, as %s', async (kit, thru) => {
    const { tracking } = (await solveWith(kit, thru)).terms.get(1, 1, 0);
    expect(Math.hypot(tracking.re - 1, tracking.im)).toBeLessThan(1e-12);
  });

  it.each([
    ['kind: thru', "Say whether this is the kit's thru"],
    ['definition: unknown', 'the thru must be known'],
    ['definition: thru, delay: 5 ps', 'a delay or a definition, and not both'],
  ])('and %s is refused', async (thru, message) => {
    await expect(solveWith('through', thru)).rejects.toThrow(message);
  });
});
