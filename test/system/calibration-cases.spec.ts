import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { applyCalibration, readCalibration, solveRecipe } from '#lib/calibration';
import { largestDifference, readTouchstone } from '#lib/network';
import { hasOutsideCases, outsideCase } from '../support/cases.js';
import { modalbench, scratchFile, scratchFolder } from '../support/command-line.js';

const known = (name, port, suffix = '') =>
  `  - { port: ${port}, raw: ~/${name}${suffix}_raw.s1p, definition: ~/${name}_def.s1p }\n`;
const sol = (port, suffix) => ['load', 'short', 'open'].map((name) => known(name, port, suffix)).join('');
const BOTH_PORTS = `standards:\n${sol(2, '_p2')}${sol(1, '_p1')}`;
const SWITCH = 'switchTerms: { forward: ~/switch_forward.s1p, reverse: ~/switch_reverse.s1p }\n';
const TRL = `method: trl
standards:
  - { ports: [1, 2], raw: ~/line_raw.s2p, definition: line }
  - { ports: [1, 2], raw: ~/reflect_raw.s2p, definition: short }
  - { ports: [1, 2], raw: ~/thru_raw.s2p, definition: thru }
`;
const RECIPES = {
  'sol-coax': `method: sol\nstandards:\n${sol(1)}verification:
  - { raw: ~/dut_raw.s1p, definition: ~/certified.s1p, tolerance: 0.0032 }
  - { raw: ~/dut_offset_short_raw.s1p, definition: ~/certified_offset_short.s1p, tolerance: 0.015 }\n`,
  'sol-waveguide-antenna': `method: sol\nstandards:\n${['short', 'delay_short', 'load'].map((name) => known(name, 1)).join('')}`,
  'solt-one-path-nanovna': `method: one-path
standards:
  - { ports: [1, 2], raw: ~/thru_raw.s2p }
  - { port: 1, raw: ~/short_raw.s2p, definition: short }
  - { ports: [1, 2], raw: ~/open_raw.s2p, definition: open }
  - { raw: ~/load_raw.s2p, definition: load }\n`,
  'unknown-thru-coax': `method: unknown-thru\n${BOTH_PORTS}  - { ports: [1, 2], raw: ~/thru_raw.s2p, delay: 78 ps }\n${SWITCH}`,
  'trl-microstrip': TRL + SWITCH,
  'trl-waveguide': TRL,
  'trl-synthetic': `method: TRL
standards:
  - { kind: thru, raw: ~/thru_raw.s2p }
  - { kind: reflect, raw: ~/reflect_raw.s2p, estimate: -1 }
  - { kind: line, raw: ~/line_raw.s2p, estimate: -90 deg }\n${SWITCH}`,
};
const TOLERANCES = { 'trl-microstrip': 5e-3, 'trl-waveguide': 2e-2 };
const SECOND_DEVICES = { 'sol-coax': '_offset_short', 'solt-coax': '_synthetic', 'unknown-thru-coax': '_synthetic' };

function writeRecipe(name, text) {
  return scratchFile('recipe.yaml', text.replaceAll('~', outsideCase('calibration', name)));
}

async function distance(network, file) {
  const expected = await readTouchstone(file);
  expect(network.frequencies).toEqual(expected.frequencies);
  return Math.max(...network.s.map((s, point) => largestDifference(s, expected.s[point])));
}

function termDistance(calibrationFile, table) {
  const { terms } = JSON.parse(readFileSync(calibrationFile, 'utf8'));
  const [head, ...rows] = readFileSync(table, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const distances = head.flatMap((heading, column) => {
    const [, direction, name] = /^(forward_|reverse_)?(.*)_re$/.exec(heading) ?? [];
    if (name === undefined) return [];
    const driven = direction === 'reverse_' ? 2 : 1;
    const { values } = terms.find((term) => term.name === name.replace('_', ' ') && term.driven === driven);
    return rows.map((row, point) => Math.hypot(values[point][0] - row[column], values[point][1] - row[column + 1]));
  });
  expect(distances.length).toBeGreaterThanOrEqual(600);
  return Math.max(...distances);
}

describe.skipIf(!hasOutsideCases)('published calibration data', () => {
  it.each(['solt-coax', ...Object.keys(RECIPES)])('%s is within its tolerance', async (name) => {
    const at = (file) => outsideCase('calibration', name, file);
    const extension = name.startsWith('sol-') ? '.s1p' : '.s2p';
    const [calibration, out] = ['bench.json', `out${extension}`].map((file) => join(scratchFolder(), file));
    const recipe = name === 'solt-coax' ? at('recipe.yaml') : writeRecipe(name, RECIPES[name]);
    const solved = await modalbench(['cal', 'solve', recipe, '--out', calibration, '--json']);
    expect(solved.stderr).toMatch(name === 'trl-waveguide' ? /^warning: No switch terms.*\n$/ : /^$/);
    expect([solved.status, JSON.parse(solved.stdout).file]).toEqual([0, calibration]);
    if (!name.startsWith('trl')) expect(termDistance(calibration, at('expected_error_terms.csv'))).toBeLessThan(1e-9);

    const raw = name.includes('one-path')
      ? [at('dut_forward_raw.s2p'), '--reverse', at('dut_reverse_raw.s2p')]
      : [at(`dut_raw${extension}`)];
    const applied = await modalbench(['cal', 'apply', calibration, ...raw, '--out', out, '--json']);
    expect([applied.status, JSON.parse(applied.stdout).file]).toEqual([0, out]);
    expect(await distance(await readTouchstone(out), at(`expected${extension}`))).toBeLessThan(
      TOLERANCES[name] ?? 1e-9,
    );

    const second = SECOND_DEVICES[name];
    if (second === undefined) return;
    const stored = await readCalibration(calibration);
    const device = await readTouchstone(at(`dut${second}_raw${extension}`));
    const corrected = applyCalibration(stored, device, stored.ports, expect.unreachable);
    expect(await distance(corrected, at(`expected${second}${extension}`))).toBeLessThan(1e-9);
  });

  it('meets the certified values, and fails them with ideal definitions', async () => {
    const { verification } = await solveRecipe(writeRecipe('sol-coax', RECIPES['sol-coax']), expect.unreachable);
    expect(verification).toMatchObject([
      { passed: true, points: 40 },
      { passed: true, points: 40 },
    ]);
    const ideal = writeRecipe('sol-coax', RECIPES['sol-coax'].replace(/~\/(\w+)_def.s1p/g, '$1'));
    const { status, stdout } = await modalbench(['cal', 'solve', ideal, '--out', `${ideal}.json`]);
    expect([status, stdout]).toEqual([1, expect.stringMatching(/FAIL .*dut_raw.s1p: off by 0.2/)]);
  });

  it.each(['', ', delay: 60 ps'])(
    'finds the sign of an unknown thru with a poor estimate or none (%s)',
    async (delay) => {
      const at = (file) => outsideCase('calibration/unknown-thru-coax', file);
      const recipe = writeRecipe('unknown-thru-coax', RECIPES['unknown-thru-coax'].replace(', delay: 78 ps', delay));
      const calibration = await solveRecipe(recipe, () => {});
      expect(calibration.warnings).toEqual(delay ? [expect.stringContaining('far from its estimate')] : []);
      const corrected = applyCalibration(calibration, await readTouchstone(at('dut_raw.s2p')), [1, 2], () => {});
      expect(await distance(corrected, at('expected.s2p'))).toBeLessThan(1e-9);
    },
  );

  it('notices an adapter that is taken for a flush thru', async () => {
    const recipe = writeRecipe('solt-coax', `method: solt\n${BOTH_PORTS}  - { ports: [1, 2], raw: ~/thru_raw.s2p }\n`);
    expect((await solveRecipe(recipe, () => {})).warnings).toEqual([expect.stringContaining('is not flush')]);
  });

  it('corrects one port of two, keeps the EMULATED mark, and neither corrects twice nor replaces raw data', async () => {
    const [calibration, raw, out, again] = ['c.json', 'raw.s1p', 'out.s1p', 'again.s1p'].map((file) =>
      join(scratchFolder(), file),
    );
    await modalbench(['cal', 'solve', outsideCase('calibration/solt-coax/recipe.yaml'), '--out', calibration]);
    writeFileSync(raw, `! EMULATED: a test\n${readFileSync(outsideCase('calibration/solt-coax/open_p2_raw.s1p'))}`);
    const apply = (...args) => modalbench(['cal', 'apply', calibration, ...args]);
    expect((await apply(raw, '--out', out)).stderr).toContain('Say where it was measured');
    await apply(raw, '--ports', '2', '--out', out);
    expect(readFileSync(out, 'utf8')).toMatch(/^! EMULATED/);
    const open = outsideCase('calibration/solt-coax/open_def.s1p');
    expect(await distance(await readTouchstone(out), open)).toBeLessThan(1e-9);
    const twice = await apply(out, '--ports', '2', '--out', again);
    expect([twice.status, twice.stderr]).toEqual([2, expect.stringContaining('corrected already')]);
    expect((await apply(raw, '--ports', '2', '--out', raw, '--force')).stderr).toContain('never replaced');
  });
});
