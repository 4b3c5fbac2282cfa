import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  applyCalibration,
  embed,
  idealDefinition,
  prepareCorrection,
  selectPorts,
  solveCalibration,
  termsOfErrorBoxes,
  type MeasuredStandards,
  type Standard,
} from '#lib/calibration';
import { createNetwork, formatTouchstone, type Network } from '#lib/network';
import { complex, ComplexMatrix, linearGrid, polar } from '#lib/numerics';
import { PYTHON, ROOT, timeWarm, type Finding } from './measuring.js';

const PORTS = [1, 2];
const REFLECTIONS = [
  ['short', -1],
  ['open', 1],
  ['load', 0],
] as const;

interface Bench {
  readonly measured: MeasuredStandards;
  /** Each standard and the device, true and raw. */
  readonly networks: Record<string, Network>;
}

function syntheticBench(points: number): Bench {
  const frequencies = linearGrid(1e8, 2e10, points);
  const twoPort = (sizes: readonly number[], delay: number): Network =>
    createNetwork(
      frequencies,
      frequencies.map((frequency) =>
        ComplexMatrix.from(2, 2, (row, column) => polar(sizes[2 * row + column], -2 * Math.PI * frequency * delay)),
      ),
    );
  const boxes = [twoPort([0.05, 0.9, 0.8, 0.1], 1e-9).s, twoPort([0.08, 0.7, 0.85, 0.12], 1.3e-9).s];
  const switchTerms = PORTS.map((port) => frequencies.map(() => complex(0.05 * port)));
  const terms = termsOfErrorBoxes(frequencies, boxes, switchTerms);
  const networks: Record<string, Network> = {
    thru: twoPort([0, 1, 1, 0], 0),
    device: twoPort([0.3, 0.1, 2, 0.4], 2e-10),
  };
  for (const [name, value] of REFLECTIONS) networks[name] = twoPort([value, 0, 0, value], 0);
  for (const [name, network] of Object.entries(networks)) networks[`${name}_raw`] = embed(terms, network);
  const standards = REFLECTIONS.flatMap(([name]) =>
    PORTS.map((port): Standard => {
      const raw = selectPorts(networks[`${name}_raw`], [port - 1]);
      return { kind: 'reflection', name, ports: [port], raw, definition: idealDefinition(name) };
    }),
  );
  standards.push({ kind: 'thru', name: 'thru', ports: PORTS, raw: networks.thru_raw });
  return { measured: { method: 'solt', standards, reference: 50 }, networks };
}

export async function calibrationSpeed(scratch: string): Promise<Finding[]> {
  const { measured, networks } = syntheticBench(10_001);
  for (const [name, network] of Object.entries(networks)) {
    writeFileSync(join(scratch, `${name}.s2p`), formatTouchstone(network));
  }
  execFileSync(PYTHON, [join(ROOT, 'benchmarks/scikit_rf_solt.py'), scratch], { stdio: 'pipe' });
  const theirs = JSON.parse(readFileSync(join(scratch, 'result.json'), 'utf8')) as {
    seconds: number;
    version: string;
    values: number[];
  };
  const solveAndCorrect = (): Network =>
    applyCalibration(solveCalibration(measured), networks.device_raw, PORTS, console.warn);
  const [seconds] = await timeWarm(7, () => Promise.resolve(solveAndCorrect()));
  const difference = solveAndCorrect()
    .s.flatMap(({ data }) => [...data])
    .reduce((most, value, at) => Math.max(most, Math.abs(value - theirs.values[at])), 0);

  const small = syntheticBench(1601);
  const raw = small.networks.device_raw;
  const use = { ports: PORTS, frequencies: raw.frequencies };
  const correct = prepareCorrection(solveCalibration(small.measured), use, console.warn);
  const [perSweep] = await timeWarm(301, () => Promise.resolve(correct(raw)));
  return [
    {
      work: 'SOLT on 10,001 points, solved and applied in memory',
      measured:
        `${seconds.toFixed(3)} s against ${theirs.seconds.toFixed(2)} s of scikit-rf ${theirs.version}: ` +
        `${(theirs.seconds / seconds).toFixed(1)} times faster, and within ${difference.toExponential(0)} of it`,
      target: 'at least 10',
      met: theirs.seconds >= 10 * seconds && difference < 1e-9,
    },
    { work: '  correcting one sweep of two ports and 1,601 points', measured: `${(1000 * perSweep).toFixed(2)} ms` },
  ];
}
