import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readNetwork } from '#lib/network';
import { Random } from '#lib/numerics';
import { PYTHON, ROOT, timeWarm, type Finding } from './measuring.js';

const POINTS = [10_001, 100_001];
/** Ten times the points may cost this many times as much, and still count as linear. */
const MOST_GROWTH = 15;
const NOTATIONS: Record<string, (value: number) => string> = {
  "an analyser's ten digits": (value) => value.toExponential(9),
  'all 17 digits': String,
};

function writeFourPort(file: string, points: number, write: (value: number) => string): void {
  const random = new Random(points);
  const row = (): string => Array.from({ length: 8 }, () => write(0.2 * random.normal())).join(' ');
  const records = Array.from(
    { length: points },
    (_, point) => `${1e9 + 1e4 * point} ${[row(), row(), row(), row()].join('\n  ')}`,
  );
  writeFileSync(file, `# Hz S RI R 50\n${records.join('\n')}\n`);
}

export async function readingSpeed(scratch: string): Promise<Finding[]> {
  const findings: Finding[] = [];
  const file = join(scratch, 'large.s4p');
  for (const [notation, write] of Object.entries(NOTATIONS)) {
    const times: number[] = [];
    for (const points of POINTS) {
      writeFourPort(file, points, write);
      const printed = execFileSync(PYTHON, [join(ROOT, 'benchmarks/scikit_rf_read.py'), file], { encoding: 'utf8' });
      const theirs = JSON.parse(printed.trim().split('\n').at(-1) ?? '') as {
        seconds: number;
        version: string;
        sum: number;
      };
      const [seconds] = await timeWarm(3, () => readNetwork(file));
      // Weighted, so that a transposed matrix would show.
      const sum = (await readNetwork(file)).s.reduce((so, { data }) => data.reduce((a, b, at) => a + at * b, so), 0);
      times.push(seconds);
      findings.push({
        work: `Reading four ports at ${points.toLocaleString('en')} points, with ${notation}`,
        measured: `${seconds.toFixed(3)} s against ${theirs.seconds.toFixed(3)} s of scikit-rf ${theirs.version}: ${(theirs.seconds / seconds).toFixed(1)} times faster`,
        target: 'faster, with the same values',
        met: seconds < theirs.seconds && Math.abs(sum - theirs.sum) < 1e-6,
      });
    }
    findings.push({
      work: '  ten times the points',
      measured: `${(times[1] / times[0]).toFixed(1)} times as long`,
      target: `linear, at most ${MOST_GROWTH}`,
      met: times[1] <= MOST_GROWTH * times[0],
    });
  }
  return findings;
}
