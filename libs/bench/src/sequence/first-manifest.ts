import { packageFacts } from '#lib/core';
import { recordOfCorrection, type HostCorrection } from '../correction/host-correction.js';
import type { Plan } from '../plan/plan.js';
import type { InputCopy } from '../run-folder/input-copies.js';
import { MANIFEST_FORMAT, MANIFEST_VERSION, type Manifest } from '../run-folder/manifest.js';
import { isEmulatedBench, type Bench } from '../setup/bench.js';
import type { BenchReport } from './connected-bench.js';

/** All that a run needs from files, read and checked. */
export interface RunInputs {
  readonly plan: Plan;
  readonly bench: Bench;
  readonly copies: readonly InputCopy[];
  readonly correction?: HostCorrection;
  /** Its serial. */
  readonly prototype?: string;
}

const { version } = packageFacts();

/** The manifest of a run whose instruments are ready, before its first state. */
export function firstManifest(
  { plan, bench, copies, correction, prototype }: RunInputs,
  { instruments, settings }: BenchReport,
  isTuning: boolean = false,
): Manifest {
  const { name, ports } = plan.design;
  return {
    format: MANIFEST_FORMAT,
    version: MANIFEST_VERSION,
    software: version,
    prototype,
    plan: isTuning
      ? { name: plan.name, states: [], tuning: true }
      : {
          name: plan.name,
          states: plan.states.map((state) => state.name),
          repeats: plan.repeats.map((state) => state.name),
          wheelerCap: plan.wheelerCap && {
            ...plan.wheelerCap,
            states: plan.wheelerCap.states.map((state) => state.name),
          },
        },
    design: { name, ports: ports.map((port) => port.name), references: ports.map((port) => port.reference) },
    bench: { name: bench.name, seed: bench.kind === 'virtual' ? bench.seed : undefined },
    emulated: isEmulatedBench(bench, instruments.analyser.identity),
    status: 'running',
    startedAt: new Date().toISOString(),
    verdict: 'unjudged',
    warnings: [],
    instruments,
    settings: { requested: plan.sweep, actual: settings },
    correction: correction && recordOfCorrection(correction),
    bands: plan.bands,
    limits: isTuning ? [] : plan.limits,
    inputs: copies.map(({ record }) => record),
    states: [],
  };
}
