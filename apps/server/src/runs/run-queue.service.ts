import { randomUUID } from 'node:crypto';
import { basename, join } from 'node:path';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import type { Observable } from 'rxjs';
import { isRunFolder, readManifest } from '#lib/bench';
import { messageOf, RunError } from '#lib/core';
import type { Job } from '../api.js';
import { EventsService } from '../jobs/events.service.js';
import { isOpen, JobsService, type JobContext, type JobOrder } from '../jobs/jobs.service.js';
import { SERVER_SETTINGS, type ServerSettings } from '../server-settings.js';
import { WorkspaceService } from '../workspace/workspace.service.js';
import { QueueFile, type RunOrder } from './queue-file.js';
import type { RunEvent, RunFiles } from './run-events.js';
import { GridBuilder } from './run-grid.js';
import { RunsService } from './runs.service.js';
import { TuningService } from './tuning.service.js';

/** Runs and tunings as jobs. */
@Injectable()
export class RunQueueService implements OnModuleInit {
  /** An order is `unsettling` if what it leaves on the cables may not be its own bare prototype. */
  private readonly open = new Map<string, { readonly order: RunOrder; readonly unsettling: boolean }>();
  private readonly file: QueueFile;

  constructor(
    private readonly runs: RunsService,
    private readonly tuning: TuningService,
    private readonly jobs: JobsService,
    private readonly events: EventsService,
    private readonly workspace: WorkspaceService,
    @Inject(SERVER_SETTINGS) private readonly settings: ServerSettings,
  ) {
    this.file = new QueueFile(workspace.output('runs'));
  }

  /** Nothing starts by itself: nobody knows what is on the bench by now. */
  async onModuleInit(): Promise<void> {
    for (const order of await this.file.read()) {
      const failure = `The server stopped before this ${order.run ? 'ended' : 'began'}.`;
      this.jobs.submit(this.jobOrderOf(order), { status: 'interrupted', resumable: true, run: order.run, failure });
    }
  }

  /** Whatever is wrong with its files is told now, and not when its turn comes. */
  async submit(order: RunOrder, isResumed: boolean = false): Promise<Job> {
    const { sweeps } = await this.runs.dryRun(await this.filesOf(order), () => undefined);
    const mustAsk =
      !this.settings.bench.virtual && sweeps.length > 0 && (isResumed || this.followsAnotherHookup(order));
    const jobOrder = this.jobOrderOf(
      order,
      mustAsk,
      sweeps.some(({ kind }) => kind === 'capped'),
    );
    try {
      await this.save();
      return this.jobs.submit(jobOrder);
    } catch (error) {
      await jobOrder.onSettled?.().catch(() => undefined);
      throw error;
    }
  }

  /** By the copies of its files that the run keeps. */
  async resume(run: string): Promise<Job> {
    const folder = await this.workspace.runFolder(run);
    const { inputs, prototype } = await readManifest(folder);
    const plan = this.workspace.pathOf(join(folder, inputs.find(({ role }) => role === 'plan')?.file ?? ''));
    return this.submit({ kind: 'run', plan, prototype, run }, true);
  }

  private save(): Promise<void> {
    return this.file.write([...this.open.values()].map(({ order }) => order));
  }

  private async filesOf({ plan, run }: RunOrder): Promise<RunFiles> {
    return { ...(await this.workspace.planFiles(plan)), resume: run && (await this.workspace.runFolder(run)) };
  }

  /** Whether a job ahead may leave another prototype, a standard or the cap on the bench. */
  private followsAnotherHookup({ prototype }: RunOrder): boolean {
    return (
      [...this.open.values()].some(({ order, unsettling }) => unsettling || order.prototype !== prototype) ||
      this.jobs.list().some((job) => job.kind === 'calibration' && isOpen(job))
    );
  }

  private jobOrderOf(order: RunOrder, mustAsk: boolean = false, endsCapped: boolean = false): JobOrder {
    const key = randomUUID();
    const unsettling = mustAsk || endsCapped;
    this.open.set(key, { order, unsettling });
    const begun = (run: string): Promise<void> => {
      this.open.set(key, { order: { ...order, run }, unsettling });
      return this.save();
    };
    return {
      kind: order.kind,
      title: [order.run ?? order.plan, order.prototype].filter(Boolean).join(' on '),
      work: async (context) => {
        const name = ['the prototype', order.prototype].filter(Boolean).join(' ');
        if (mustAsk) await context.operator.ask({ text: `Connect ${name}, with no cap over it.` });
        await this.carryOut(order, context, begun);
      },
      resume: async ({ run = order.run }) => {
        const hasSweeps =
          order.kind === 'run' && run !== undefined && (await isRunFolder(join(this.workspace.output('runs'), run)));
        return hasSweeps ? this.resume(run) : this.submit({ ...order, run: undefined }, true);
      },
      onSettled: () => {
        this.open.delete(key);
        return this.save();
      },
    };
  }

  private async start(order: RunOrder, { signal, operator, update }: JobContext): Promise<Observable<RunEvent>> {
    const { workspace } = this;
    const request = {
      ...(await this.filesOf(order)),
      prototype: order.prototype,
      parentFolder: workspace.output('runs'),
      signal,
      operator,
    };
    if (order.kind === 'run') return this.runs.run(request);
    return this.tuning.tune({
      ...request,
      mostSweeps: order.sweeps,
      tableFolder: workspace.output('tables'),
      onTuned: (_, files) => update({ files: files.map((file) => workspace.pathOf(file)) }),
    });
  }

  private async carryOut(order: RunOrder, context: JobContext, begun: (run: string) => Promise<void>): Promise<void> {
    const { id, warn, onProgress, update } = context;
    let grid: GridBuilder | undefined;
    let failure: string | undefined;
    const show = (): void => this.events.publish('grid', () => grid?.view() ?? null);
    show();
    const events = await this.start(order, context);
    await events.forEach((event) => {
      switch (event.kind) {
        case 'warning':
          return warn(event.message);
        case 'progress':
          return onProgress(event.message);
        case 'retry':
          return onProgress(`Trying again (${event.retry.attempt} of ${event.of}): ${event.retry.cause}`);
        case 'started':
          grid = new GridBuilder(id, event.manifest);
          begun(basename(event.folder)).catch((error: unknown) => warn(messageOf(error)));
          update({ run: basename(event.folder), emulated: event.manifest.emulated, progress: 'Measuring.' });
          return show();
        case 'measured':
          if (!event.isRepeat && !event.isCapped) grid?.add(event.state);
          onProgress(
            `Measured sweep ${event.number}${order.kind === 'run' ? ` of ${event.count}` : ''}: ${event.state.name}`,
          );
          return show();
        case 'result':
          ({ failure } = event);
          return update({
            run: basename(event.folder),
            verdict: event.manifest.verdict,
            emulated: event.manifest.emulated,
            findings: event.findings,
            report: event.report && this.workspace.pathOf(event.report),
          });
      }
    });
    if (failure !== undefined) throw new RunError(failure);
  }
}
