import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { modalbench, modalbenchJson, ROOT, scratchFolder } from '../support/command-line.js';

const readYaml = (file: string) => parse(readFileSync(file, 'utf8'), { merge: true });
const KINDS_BY_KEY = { driver: 'board', design: 'plan', method: 'recipe', standards: 'kit', frequencies: 'design' };

it('writes a workspace whose files are sound, and name schemas that take every example', async () => {
  const cwd = join(scratchFolder(), 'première antenne');
  const { files } = await modalbenchJson(['init', cwd]);
  const dryRun = await modalbenchJson(['run', 'plan.yaml', '--bench', 'bench.yaml', '--dry-run'], { cwd });
  expect(dryRun.states).toEqual(['low', 'high']);
  for (const file of files)
    expect(readFileSync(file, 'utf8')).toMatch(/^# yaml-language-server: \$schema=schemas\/\w+\.schema\.json\n/);

  const ajv = new Ajv({ strict: false, validateFormats: false, allErrors: true });
  for (const name of readdirSync(join(cwd, 'schemas')))
    ajv.addSchema(JSON.parse(readFileSync(join(cwd, 'schemas', name), 'utf8')), name.split('.')[0]);
  const examples = ['examples', 'firmware-config', 'calibration/kits', 'test/fixtures'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.yaml'))
      .map((name) => join(ROOT, folder, name)),
  );
  expect(examples.length).toBeGreaterThan(40);
  for (const file of examples) {
    const value = readYaml(file);
    const [, kind = 'bench'] = Object.entries(KINDS_BY_KEY).find(([key]) => key in value) ?? [];
    expect(ajv.validate(kind, value), `${file}: ${ajv.errorsText()}`).toBe(true);
  }
  expect(ajv.validate('plan', { design: 'a.yaml', swep: {} })).toBe(false);
  expect(ajv.validate('design', { ...readYaml(files[0]), circuit: { L: { type: 'inducter' } } })).toBe(false);
});

it('writes nothing into a folder that has one of its files', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'plan.yaml'), 'mine');
  const { status, stderr } = await modalbench(['init'], { cwd });
  expect([status, stderr, readdirSync(cwd)]).toEqual([2, expect.stringContaining('replace plan.yaml'), ['plan.yaml']]);
});
