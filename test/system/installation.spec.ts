import { exec } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { ROOT } from '../support/command-line.js';

const scratch = mkdtempSync(join(tmpdir(), 'modalbench-'));
const repository = join(scratch, 'repository');
const MINUTES = 60_000;

/** As from a user's terminal: with none of what "npm run" hands down, and with a cache that starts empty. */
async function shell(command: string, cwd: string): Promise<string> {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_OPTIONS)/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), MODALBENCH_CACHE: join(scratch, 'cache') };
  return (await promisify(exec)(command, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
}

async function expectDemo(cwd: string) {
  const { states, report } = JSON.parse(await shell('npx --no modalbench demo --json', cwd));
  expect(states.length).toBeGreaterThan(1);
  expect(report.startsWith(cwd)).toBe(true);
  expect(readFileSync(report, 'utf8')).toContain('<svg');
}

// A repository of the tree as it stands, so that what is not yet committed is tried too.
beforeAll(async () => {
  const files = (await shell('git ls-files -z --cached --others --exclude-standard', ROOT)).split('\0');
  for (const file of files.filter((name) => name !== '' && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(repository, file));
  await shell(
    'git init -q && git add -A && git -c user.name=test -c user.email=test@localhost commit -qm test',
    repository,
  );
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

it(
  'installs from a packed file, with its demo, its workspace and its typed libraries',
  { timeout: 8 * MINUTES },
  async () => {
    // The other test builds from nothing. This one only has to bring the build up to date.
    symlinkSync(join(ROOT, 'node_modules'), join(repository, 'node_modules'), 'junction');
    cpSync(join(ROOT, 'dist'), join(repository, 'dist'), { recursive: true });
    const lab = join(scratch, 'Labor Müller');
    mkdirSync(lab);
    const packed = (await shell(`npm pack --silent --pack-destination "${lab}"`, repository)).trim();
    writeFileSync(join(lab, 'package.json'), '{ "type": "module" }');
    await shell(`npm install --no-audit --no-fund --prefer-offline ${packed}`, lab);
    await expectDemo(lab);

    await shell('npx --no modalbench init', lab);
    expect(await shell('npx --no modalbench run plan.yaml --bench bench.yaml --dry-run', lab)).toContain('high');
    expect(existsSync(join(lab, 'node_modules/modalbench/dist/web/page.js'))).toBe(true);

    cpSync(join(lab, 'node_modules/modalbench/examples'), join(lab, 'examples'), { recursive: true });
    expect(await shell('node examples/library.js', lab)).toContain('resonates at');
    writeFileSync(
      join(lab, 'script.ts'),
      `${['core', 'design', 'modes', 'radiation'].map((name) => `export * as ${name} from 'modalbench/${name}';`).join('\n')}
    import { readNetwork } from 'modalbench/network';
    export const ports: number = (await readNetwork('a.s2p')).ports;
    // @ts-expect-error: not any
    export const wrong: string = (await readNetwork('a.s2p')).ports;`,
    );
    const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
    const types = `--typeRoots "${join(ROOT, 'node_modules/@types')}" --types node`;
    await shell(`node "${compiler}" --noEmit --strict --module nodenext --target es2023 ${types} script.ts`, lab);
  },
);

it('installs from a git URL, and runs its demo', { timeout: 10 * MINUTES }, async () => {
  const project = join(scratch, 'project');
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{}');
  await shell(`npm install --no-audit --no-fund --prefer-offline git+${pathToFileURL(repository)}`, project);
  await expectDemo(project);
});
