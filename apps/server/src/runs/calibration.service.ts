import { rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import {
  analyserPortsOf,
  CALIBRATION_FILE,
  calibrateBench,
  claimRunFolder,
  correctRunAgain,
  prepareProcedure,
  RECIPE_FILE,
} from '#lib/bench';
import type { CalibrationOptions, Procedure, Recorrection } from '#lib/bench';
import type { Calibration } from '#lib/calibration';
import { messageOf, RunError, type Warn } from '#lib/core';
import { loadDesign, type SolveOptions } from '#lib/design';
import { BenchService } from '../bench/bench.service.js';
import { PlansService, type PlanFiles } from '../plans/plans.service.js';
import { ReportsService } from '../reports/reports.service.js';
import type { RunResult } from './run-events.js';

/** The plan gives the sweep and the ports. */
export interface CalibrationRequest extends PlanFiles, Omit<CalibrationOptions, 'folder'> {
  /** The calibration's folder is made inside this one. */
  readonly parentFolder: string;
  /** What is left out comes from the bench file. The method is then solt, or sol for one port. */
  readonly procedure: Partial<Procedure>;
}

export interface CalibrationResult {
  readonly folder: string;
  readonly file: string;
  readonly recipe: string;
  readonly calibration: Calibration;
}

@Injectable()
export class CalibrationService {
  constructor(
    private readonly plans: PlansService,
    private readonly bench: BenchService,
    private readonly reports: ReportsService,
  ) {}

  async calibrate(request: CalibrationRequest): Promise<CalibrationResult> {
    const { warn, signal, onProgress } = request;
    const { plan, bench } = await this.plans.load(request, warn);
    const ports = analyserPortsOf(bench, plan.design.ports.length);
    const method = ports.length === 1 ? 'sol' : 'solt';
    const procedure: Procedure = { method, ...bench.correction?.calibration?.procedure, ...request.procedure };
    const prepared = await prepareProcedure(procedure, ports, plan.sweep, warn);
    const folder = await claimRunFolder(request.parentFolder, procedure.method);
    try {
      const calibration = await this.bench.use({ plan, bench }, { signal, onProgress }, (connections) =>
        calibrateBench(prepared, connections, { ...request, folder }),
      );
      return { folder, file: join(folder, CALIBRATION_FILE), recipe: join(folder, RECIPE_FILE), calibration };
    } catch (error) {
      // This removes the folder only if nothing was written to it.
      const kept = await rmdir(folder).then(
        () => '',
        () => ` The sweeps so far are in ${folder}.`,
      );
      if (!signal.aborted && !(error instanceof RunError)) throw error;
      const cause = signal.aborted ? 'The calibration was interrupted.' : messageOf(error);
      throw new RunError(`${cause}${kept}`, { cause: error });
    }
  }

  /** The new run gets its report from the design that the first one copied. */
  async correctAgain(request: Recorrection, options: SolveOptions & { readonly warn: Warn }): Promise<RunResult> {
    const folder = request.out;
    const manifest = await correctRunAgain(request, options.warn);
    const designFile = join(folder, manifest.inputs.find(({ role }) => role === 'design')?.file ?? '');
    const result = { kind: 'result', folder, manifest, designFile } as const;
    try {
      return { ...result, ...(await this.reports.write(folder, await loadDesign(designFile, options), options)) };
    } catch (error) {
      return { ...result, failure: `The run is corrected into ${folder}, but it has no report. ${messageOf(error)}` };
    }
  }
}
