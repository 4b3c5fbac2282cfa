import { spawnSync } from 'node:child_process';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { LIMITS } from '#lib/core';
import { ROOT, scratchFolder } from '../support/command-line.js';

/** Seconds of the processor, which a busy machine does not use up; and MiB of JavaScript's heap. */
const CAPS = { seconds: 20, heap: 512 };

const repeat = (count: number, piece: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => piece(index)).join('');
const OPTIONS = '# Hz S RI R 50\n';
const DIPOLE = `units: mm
conductors:
  - polygon: [[-60, -1, 0], [60, -1, 0], [60, 1, 0], [-60, 1, 0]]
gaps: { feed: { from: [0, -1, 0], to: [0, 1, 0], direction: [1, 0, 0] } }
ports: { P1: feed }
`;
const DESIGN = `${DIPOLE}frequencies: [1 GHz]\n`;
const COMMANDS: Record<string, string[]> = { yaml: ['simulate', '--out', 'out'], ffd: ['ecc'] };

function capped(name: string, cwd: string, command = COMMANDS[name.split('.')[1]] ?? ['inspect']) {
  const node = [process.execPath, `--max-old-space-size=${CAPS.heap}`, join(ROOT, 'bin/modalbench.js')];
  return spawnSync('prlimit', [`--cpu=${CAPS.seconds}`, ...node, ...command, name], { cwd, encoding: 'utf8' });
}

it.each<[string, string, () => string, string]>([
  ['lines', 'a.s1p', () => OPTIONS + '1 0 0\n'.repeat(LIMITS.fileLines), 'more than 5000000 lines'],
  ['lines of a far field', 'a.ffd', () => '1 0 0\n'.repeat(LIMITS.fileLines + 1), 'more than 5000000 lines'],
  ['the length of a line', 'a.s1p', () => OPTIONS + '0 '.repeat(2e7), 'a.s1p:2: The line is longer'],
  [
    'points',
    'a.s1p',
    () => OPTIONS + repeat(LIMITS.filePoints + 1, (point) => `${point} 0 0\n`),
    'more than 1000001 points',
  ],
  [
    'points of CSV',
    'a.csv',
    () => `f (Hz),S11 re,S11 im\n${repeat(3e6, (point) => `${point},0,0\n`)}`,
    'more than 1000001 points',
  ],
  ['ports by name', 'a.s99999p', () => `${OPTIONS}1 0 0 0 0\n`, '99999 ports, and the limit is 256'],
  [
    'ports by keyword',
    'a.ts',
    () => `[Version] 2.0\n${OPTIONS}[Number of Ports] 1000000000\n[Network Data]\n1 0 0\n`,
    'the limit is 256',
  ],
  ['directions', 'a.ffd', () => '0 180 1e9\n0 360 1e9\n1 2 3 4\n', 'cut short'],
  ['the size of YAML', 'a.yaml', () => DESIGN + '# a comment\n'.repeat(1e6), 'limit of 2 MiB'],
  ['nesting in brackets', 'a.yaml', () => `a: ${'['.repeat(1e6)}`, 'nested more than 32 deep'],
  ['nesting by indentation', 'a.yaml', () => `${'- '.repeat(5e5)}1`, 'nested more than 32 deep'],
  ['aliases', 'a.yaml', () => `a: &a 1\nb: [${'*a, '.repeat(1e5)}]`, 'more than 1000 aliases'],
  [
    'aliases of aliases',
    'a.yaml',
    () => `a0: &a0 1\n${repeat(20, (n) => `a${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}]\n`)}`,
    'more than 1000000 values',
  ],
  ['points of a sweep', 'a.yaml', () => `${DIPOLE}frequencies: { start: 1G, stop: 2G, points: 1000000000 }`, '200001'],
  ['states', 'a.yaml', () => `${DESIGN}controls:\n${repeat(60, (n) => `  c${n}: [a, b]\n`)}`, 'the limit is 16384'],
  ['unknowns', 'a.yaml', () => `${DESIGN}mesh: { maxEdge: 0.001 }`, 'the limit is 18000'],
])('refuses past the limit on %s, under caps on memory and time', (_, name, content, message) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, name), content());
  const { status, stderr } = capped(name, cwd);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

it('refuses a file past the limit on size without reading it', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'a.s2p'), OPTIONS);
  truncateSync(join(cwd, 'a.s2p'), 20 * LIMITS.fileBytes);
  expect(capped('a.s2p', cwd)).toMatchObject({ status: 2, stderr: expect.stringContaining('limit of 500 MiB') });
});

it('reads 100,001 points of four ports under the same caps', () => {
  const cwd = scratchFolder();
  const row = `${' -1.234567890e-01'.repeat(8)}\n`;
  writeFileSync(join(cwd, 'a.s4p'), OPTIONS + repeat(100_001, (point) => point + row.repeat(4)));
  expect(capped('a.s4p', cwd)).toMatchObject({ status: 0, stdout: expect.stringContaining('100001 points') });
});

it('states each limit in the manual', () => {
  const page = readFileSync(join(ROOT, 'docs/limits.md'), 'utf8');
  for (const [name, limit] of Object.entries(LIMITS))
    expect(page, name).toContain(limit % 2 ** 20 === 0 ? `${limit / 2 ** 20} MiB` : limit.toLocaleString('en'));
});
