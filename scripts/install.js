// Installs the dependencies when they are missing or, without --if-missing, older than the lock file.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const isMissing = modified('node_modules/typescript/package.json') === 0;
const isOld = modified('node_modules/.package-lock.json') < modified('package-lock.json');
if (isMissing || (isOld && !process.argv.includes('--if-missing'))) {
  // Every native part comes built. Without scripts, "prepare" does not start this one again.
  // The flags for scope undo those of an outer "npm install --global" or "npm pack --dry-run", which npm hands down.
  const flags =
    '--include=dev --ignore-scripts --global=false --prefix=. --dry-run=false --no-audit --no-fund --loglevel=error';
  // Through the shell, because npm is a batch file on Windows.
  process.exitCode = spawnSync(`npm ci ${flags}`, { shell: true, stdio: ['ignore', 2, 2] }).status ?? 1;
}
