import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { modalbench, modalbenchJson, ROOT, scratchFolder } from '../support/command-line.js';

const FOLDER = join(ROOT, 'examples/thesis');

it.each(readdirSync(FOLDER))('%s runs by the commands at its head, and has a resonance', async (name) => {
  const commands = [...readFileSync(join(FOLDER, name), 'utf8').matchAll(/^# +modalbench (.*)$/gm)];
  expect(commands.length).toBeGreaterThan(0);
  for (const [, command] of commands) {
    const { modes } = await modalbenchJson(command.replaceAll('"', '').split(' '), { cwd: ROOT });
    expect(modes.flatMap(({ resonances }: { resonances: number[] }) => resonances).length).toBeGreaterThan(0);
  }
});

it('modes writes its report, tables and JSON', async () => {
  const out = scratchFolder();
  const { report, tables, ...printed } = await modalbenchJson([
    'modes',
    join(FOLDER, 'matched-dipole.yaml'),
    '--loaded',
    '--out',
    out,
  ]);
  expect(JSON.parse(readFileSync(join(out, 'modes.json'), 'utf8'))).toEqual(printed);
  expect(readFileSync(report, 'utf8')).toContain('the metal and the circuit');
  expect(tables).toContain(join(out, 'modes.csv'));
});

it.each([
  ['loaded-dipole.yaml --state L25', 'There is no state "L25"'],
  ['dipole.yaml --port P2', 'Did you mean "P1"?'],
  ['plate.yaml --loaded', 'no gaps'],
  ['plate.yaml --plane-wave 0,0', 'three angles'],
  ['fractal-over-ground.yaml --plane-wave 120,0,0', 'below the ground plane'],
])('modes refuses %s', async (command, cause) => {
  expect(await modalbench(['modes', ...command.split(' ')], { cwd: FOLDER })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});
