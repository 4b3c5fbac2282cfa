import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { packagedFile } from '#lib/core';

export const ROOT = packagedFile('.');

export const PYTHON = process.env.MODALBENCH_PYTHON ?? '/usr/bin/python3';

export interface Baseline {
  /** Seconds for one frequency. */
  readonly total: number;
  /** Of which the complex LU. */
  readonly factoring: number;
}

/** One line of the results. `met` is absent where there is no target. */
export interface Finding {
  readonly work: string;
  readonly measured: string;
  readonly target?: string;
  readonly met?: boolean;
}

export function measureBaseline(unknowns: number): Baseline {
  // OpenBLAS must pick its own best kernels and use all cores.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(OPENBLAS|OMP)_/.test(name)));
  const run = spawnSync(PYTHON, [join(ROOT, 'benchmarks/scipy_baseline.py'), String(unknowns)], {
    env,
    encoding: 'utf8',
  });
  if (run.status !== 0) {
    throw new Error(
      `The baseline needs SciPy: install python3-scipy and libopenblas0-pthread, or set MODALBENCH_PYTHON.\n${run.stderr ?? ''}`,
    );
  }
  return JSON.parse(run.stdout) as Baseline;
}

export interface ProcessRun<Document> {
  readonly seconds: number;
  readonly peakBytes: number;
  readonly document: Document;
}

const REPORT_PEAK = `import{writeSync}from'node:fs';process.on('exit',()=>writeSync(3,''+process.resourceUsage().maxRSS))`;

/** The whole executable, from its start to its exit. */
export function runModalbench<Document>(...args: string[]): ProcessRun<Document> {
  const command = [
    '--import',
    `data:text/javascript,${REPORT_PEAK}`,
    join(ROOT, 'bin/modalbench.js'),
    ...args,
    '--json',
  ];
  const start = performance.now();
  const run = spawnSync(process.execPath, command, {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  if (run.status !== 0) throw new Error(`modalbench ${args.join(' ')} failed:\n${run.stderr}`);
  return { seconds, peakBytes: 1024 * Number(run.output[3]), document: JSON.parse(run.stdout) as Document };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median seconds of each piece of work. They take turns, so that a slow spell hits all alike. */
export async function timeWarm(repeats: number, ...works: (() => Promise<unknown>)[]): Promise<number[]> {
  const times = works.map((): number[] => []);
  for (let repeat = 0; repeat <= repeats; repeat++) {
    for (const [index, work] of works.entries()) {
      const start = performance.now();
      await work();
      // The first round only warms up.
      if (repeat > 0) times[index].push((performance.now() - start) / 1000);
    }
  }
  return times.map(median);
}
