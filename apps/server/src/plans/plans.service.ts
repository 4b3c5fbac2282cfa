import { Injectable } from '@nestjs/common';
import { copyInputs, defaultBench, loadBench, loadCorrection, loadPlan, type RunInputs } from '#lib/bench';
import { guardingInputs, type Warn } from '#lib/core';
import { meshDesign } from '#lib/design';

export interface PlanFiles {
  readonly planFile: string;
  /** Left out: the virtual bench. */
  readonly benchFile?: string;
  /** Sees the plan and each file that it names before they are read, and refuses one by throwing. */
  readonly guard?: (file: string) => Promise<unknown>;
}

@Injectable()
export class PlansService {
  async load({ planFile, benchFile, guard }: PlanFiles, warn: Warn): Promise<Pick<RunInputs, 'plan' | 'bench'>> {
    const plan = await (guard ? guardingInputs(guard, () => loadPlan(planFile, warn)) : loadPlan(planFile, warn));
    return { plan, bench: benchFile === undefined ? defaultBench(plan) : await loadBench(benchFile, plan, warn) };
  }

  /** Finds all that is wrong with a run's files, without touching an instrument. */
  async prepare(files: PlanFiles, warn: Warn): Promise<RunInputs> {
    const { plan, bench } = await this.load(files, warn);
    const correction = await loadCorrection(
      bench.correction,
      plan.design.ports.map(({ name }) => name),
      warn,
    );
    const copies = await copyInputs(plan, bench);
    // A design that cannot be meshed would otherwise fail only after the measurement.
    if (plan.design.antenna === undefined) meshDesign(plan.design, { warn });
    return { plan, bench, copies, correction };
  }
}
