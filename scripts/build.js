import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { buildKernels } from './build-kernels.js';
import { buildPage } from './build-page.js';

/** Any change to the code behind a field model outdates the cached ones, with no number to remember to raise. */
function writeSolverVersion() {
  const hash = createHash('sha256');
  for (const folder of ['libs/numerics', 'libs/mom', 'libs/geometry', 'libs/radiation', 'libs/design/src/solver']) {
    const names = readdirSync(folder, { recursive: true }).map((name) => name.replaceAll('\\', '/'));
    for (const name of names.filter((name) => /(?<!\.spec)\.ts$/.test(name)).sort())
      hash.update(readFileSync(`${folder}/${name}`));
  }
  writeFileSync('dist/solver-version.json', JSON.stringify(hash.digest('hex').slice(0, 16)));
}

/** tsc leaves the output of a source that has gone, and it would be packed. */
function removeOrphans() {
  for (const folder of ['apps', 'libs', 'benchmarks'].filter((name) => existsSync(`dist/${name}`))) {
    for (const name of readdirSync(`dist/${folder}`, { recursive: true })) {
      const source = name.replace(/\.(js|js\.map|d\.ts)$/, '.ts');
      if (source !== name && !existsSync(`${folder}/${source}`)) rmSync(`dist/${folder}/${name}`);
    }
  }
}

removeOrphans();
await buildKernels();
writeSolverVersion();
await buildPage();
const compiler = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'];
process.exitCode = spawnSync(process.execPath, compiler, { stdio: ['ignore', 2, 2] }).status ?? 1;
