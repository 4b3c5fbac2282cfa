import { rmdir } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import { filter, lastValueFrom, tap, type Observable } from 'rxjs';
import {
  calibrateForRun,
  checkedPrototype,
  checkRunCorrection,
  claimRunFolder,
  completeRun,
  lockRun,
  measurePlan,
  pendingSweeps,
  planDryRun,
  readResumable,
  streamOf,
  withRunCalibration,
} from '#lib/bench';
import type { ChosenSweeps, DryRun, Manifest, Measurement, PreparedProcedure, RunInputs } from '#lib/bench';
import { messageOf, RunError, warnOnce, type Warn } from '#lib/core';
import type { SolveOptions } from '#lib/design';
import { BenchService } from '../bench/bench.service.js';
import { PlansService } from '../plans/plans.service.js';
import { ReportsService } from '../reports/reports.service.js';
import type { RunEvent, RunFiles, RunRequest, RunResult } from './run-events.js';

interface RunContext {
  readonly emit: (event: RunEvent) => void;
  readonly options: SolveOptions & { readonly signal: AbortSignal; readonly warn: Warn };
}

/** Chooses a run's sweeps in place of its plan. `conclude` follows if they all succeeded. */
export type Search = (
  inputs: RunInputs,
  options: SolveOptions,
) => Promise<{
  readonly sweeps: ChosenSweeps;
  readonly conclude: (folder: string, manifest: Manifest) => Promise<void>;
}>;

@Injectable()
export class RunsService {
  constructor(
    private readonly plans: PlansService,
    private readonly bench: BenchService,
    private readonly reports: ReportsService,
  ) {}

  /** Checks the files, measures, simulates and reports. Each subscription is a run of its own. */
  run(request: RunRequest, prepareSearch?: Search): Observable<RunEvent> {
    return streamOf<RunEvent>(async (publish, signal) => {
      // The design is meshed and the run read more than once, each time with the same warnings.
      const warn = warnOnce((message) => publish({ kind: 'warning', message }));
      const emit = (event: RunEvent): void => (event.kind === 'warning' ? warn(event.message) : publish(event));
      const onProgress = (message: string): void => emit({ kind: 'progress', message });
      const context = { emit, options: { ...request.solveOptions, signal, onProgress, warn } };

      const inputs = { ...(await this.prepare(request, warn)), prototype: checkedPrototype(request.prototype) };
      // A run that lacks only its report needs no calibration, so one that is resumed is checked later.
      const procedure = request.resume === undefined ? await checkRunCorrection(inputs, warn) : undefined;
      const search = await prepareSearch?.(inputs, context.options);
      const { resume, operator, onTraffic } = request;
      const folder = resume ?? (await claimRunFolder(request.parentFolder, inputs.plan.name));
      const lock = await lockRun(folder);
      try {
        const resumed = resume === undefined ? undefined : await readResumable(folder, inputs, warn);
        const manifest =
          resumed !== undefined && pendingSweeps(inputs.plan, resumed).length === 0
            ? await completeRun(folder, resumed)
            : await this.measure(
                { ...inputs, folder, resumed, chosen: search?.sweeps, operator, onTraffic },
                procedure,
                context,
              );
        if (manifest.status === 'complete') await search?.conclude(folder, manifest);
        const outcome = await this.report(inputs, folder, manifest, context);
        emit({ kind: 'result', folder, manifest, designFile: inputs.plan.design.file, ...outcome });
      } finally {
        await lock.release();
      }
    }, request.signal);
  }

  /** Checks the files as a run would, and tells what it would do. It touches no instrument and writes nothing. */
  async dryRun(files: RunFiles, warn: Warn): Promise<DryRun> {
    const { resume } = files;
    const inputs = await this.prepare(files, warn);
    const resumed = resume === undefined ? undefined : await readResumable(resume, inputs, warn);
    const lacksOnlyReport = resumed !== undefined && pendingSweeps(inputs.plan, resumed).length === 0;
    return planDryRun(inputs, resumed, lacksOnlyReport ? undefined : await checkRunCorrection(inputs, warn));
  }

  private async prepare(files: RunFiles, warn: Warn): Promise<RunInputs> {
    const inputs = await this.plans.prepare(files, warn);
    return files.resume === undefined ? inputs : withRunCalibration(inputs, files.resume);
  }

  private async measure(
    measurement: Omit<Measurement, 'connections'>,
    procedure: PreparedProcedure | undefined,
    { emit, options }: RunContext,
  ): Promise<Manifest> {
    const { signal } = options;
    try {
      const ended = await this.bench.use(measurement, options, async (connections) => {
        const { folder, operator, onTraffic } = measurement;
        if (procedure) await calibrateForRun(procedure, connections, { ...options, folder, operator, onTraffic });
        const calibrated = procedure && (await withRunCalibration(measurement, folder));
        return lastValueFrom(
          measurePlan({ ...measurement, ...calibrated, connections, signal }).pipe(
            tap(emit),
            filter((event) => event.kind === 'ended'),
          ),
        );
      });
      return ended.manifest;
    } catch (error) {
      // This removes the folder only if nothing was written to it.
      await rmdir(measurement.folder).catch(() => undefined);
      throw signal.aborted ? new RunError('The run was interrupted.', { cause: error }) : error;
    }
  }

  private async report(
    { plan }: RunInputs,
    folder: string,
    manifest: Manifest,
    { options }: RunContext,
  ): Promise<Pick<RunResult, 'report' | 'findings' | 'failure'>> {
    if (manifest.status !== 'complete') return { failure: manifest.failure };
    options.onProgress?.('Simulating the design.');
    try {
      return await this.reports.write(folder, plan.design, options);
    } catch (error) {
      const cause = options.signal.aborted ? 'The simulation was interrupted.' : messageOf(error);
      return { failure: `The measurement is complete, but it has no report. ${cause}` };
    }
  }
}
