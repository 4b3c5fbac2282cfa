// Every figure is a ratio taken in this run. Name sections to run only those: npm run bench -- sweep warm
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { calibrationSpeed } from './calibration.js';
import { dielectricSweep } from './dielectric-sweep.js';
import { largeMeshes } from './large-meshes.js';
import { longRun } from './long-run.js';
import { manyStates } from './many-states.js';
import { measureBaseline, type Baseline, type Finding } from './measuring.js';
import { readingSpeed } from './reading.js';
import { manyClients, manyRuns } from './serving.js';
import { warmProcess, wholeProcess } from './plate-sweep.js';

const SECTIONS: Record<string, (baseline: Baseline, scratch: string) => Finding[] | Promise<Finding[]>> = {
  sweep: wholeProcess,
  warm: warmProcess,
  states: manyStates,
  large: (_, scratch) => largeMeshes(scratch),
  dielectric: dielectricSweep,
  reading: (_, scratch) => readingSpeed(scratch),
  calibration: (_, scratch) => calibrationSpeed(scratch),
  catalogue: (_, scratch) => manyRuns(scratch),
  clients: (_, scratch) => manyClients(scratch),
  run: (_, scratch) => longRun(scratch),
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
if (!chosen.every((name) => name in SECTIONS))
  throw new Error(`The sections are: ${Object.keys(SECTIONS).join(', ')}.`);

const scratch = mkdtempSync(join(tmpdir(), 'modalbench-bench-'));
process.env.MODALBENCH_CACHE = join(scratch, 'cache');
try {
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
  const baseline = measureBaseline(1488);
  console.log(
    `Baseline solve, 1488 unknowns: ${baseline.total.toFixed(3)} s, of which the LU ${baseline.factoring.toFixed(3)} s`,
  );
  for (const name of chosen) {
    for (const { work, measured, target, met } of await SECTIONS[name](baseline, scratch)) {
      console.log(`${work}: ${measured}${target === undefined ? '' : ` (${target}: ${met ? 'met' : 'MISSED'})`}`);
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
