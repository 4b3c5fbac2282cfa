import { setTimeout as sleep } from 'node:timers/promises';
import { ConflictException, Injectable } from '@nestjs/common';
import {
  checkCorrection,
  checkPositions,
  ConnectedBench,
  correctorFor,
  EMULATED_COMMENT,
  isEmulatedBench,
  needsUncorrected,
} from '#lib/bench';
import type { Connections, RunInputs } from '#lib/bench';
import { InputError, messageOf, RunError } from '#lib/core';
import { buildFieldModel } from '#lib/design';
import type { Network } from '#lib/network';
import type { Job, LiveBench, PositionRecord } from '../api.js';
import { EventsService } from '../jobs/events.service.js';
import { JobsService, type JobContext } from '../jobs/jobs.service.js';
import { PlansService } from '../plans/plans.service.js';
import { stateView } from '../sweep-view.js';
import { WorkspaceService } from '../workspace/workspace.service.js';
import { BenchService } from './bench.service.js';
import { LiveTracer } from './live-tracer.js';

/** ms, between two sweeps. */
const PAUSE = 200;
/** ms. RF does not stay on for nobody. */
const LONGEST_UNWATCHED = 60_000;

interface Session {
  readonly inputs: RunInputs;
  view: LiveBench;
  /** Wait for the next sweep that begins. */
  readonly waiting: ((sweep: Network | Error) => void)[];
}

/** Sweeps over and over in whatever state is asked for. Nothing is stored. */
@Injectable()
export class LiveService {
  private session?: Session;
  private watchedAt = 0;

  constructor(
    private readonly plans: PlansService,
    private readonly bench: BenchService,
    private readonly jobs: JobsService,
    private readonly events: EventsService,
    private readonly workspace: WorkspaceService,
  ) {}

  get view(): LiveBench | null {
    return this.session?.view ?? null;
  }

  async start(plan: string): Promise<Job> {
    await this.workspace.checkedPlanFile(plan);
    const work = async (context: JobContext): Promise<void> => {
      const inputs = await this.plans.prepare(await this.workspace.planFiles(plan), context.warn);
      const model = await buildFieldModel(inputs.plan.design, context).catch((error: unknown) => {
        if (!(error instanceof InputError || error instanceof RunError) || context.signal.aborted) throw error;
        context.warn(`There is no simulated trace. ${error.message}`);
        return undefined;
      });
      const tracer = new LiveTracer(context.id, inputs.plan, model);
      await this.bench.use(inputs, context, (connections) => this.watch(inputs, tracer, connections, context));
    };
    return this.jobs.submit({ kind: 'live', title: plan, work });
  }

  setPositions(changes: PositionRecord): LiveBench {
    const session = this.required();
    const { positions } = session.view;
    // A control that never moves may be on no board.
    const moves = Object.entries(changes).filter(([control, position]) => positions[control] !== position);
    checkPositions(session.inputs.bench.boards, new Map(moves));
    session.view = { ...session.view, positions: { ...positions, ...changes } };
    this.events.publish('live', () => this.view);
    return session.view;
  }

  /** One that begins after this call, and so in the positions that were set before it. */
  nextSweep(): Promise<Network> {
    const { waiting } = this.required();
    return new Promise((resolve, reject) =>
      waiting.push((sweep) => (sweep instanceof Error ? reject(sweep) : resolve(sweep))),
    );
  }

  private required(): Session {
    if (this.session === undefined)
      throw new ConflictException('The bench is not connected. Start the live trace first.');
    this.watchedAt = Date.now();
    return this.session;
  }

  private async watch(
    inputs: RunInputs,
    tracer: LiveTracer,
    connections: Connections,
    context: JobContext,
  ): Promise<void> {
    const { plan, correction } = inputs;
    const { id, warn, onProgress, update } = context;
    // By a timer, since a sweep may wait for the operator for ever.
    const unwatched = new AbortController();
    const signal = AbortSignal.any([context.signal, unwatched.signal]);
    this.watchedAt = Date.now();
    const watchdog = setInterval(() => {
      if (this.events.audience > 0) this.watchedAt = Date.now();
      else if (Date.now() - this.watchedAt > LONGEST_UNWATCHED) unwatched.abort();
    }, 1000);
    const bench = new ConnectedBench(connections, {
      ...context,
      signal,
      purpose: 'showing the live trace',
      uncorrected: needsUncorrected(correction),
      onRetry: ({ attempt, of, cause }) => onProgress(`Trying again (${attempt} of ${of}): ${cause}`),
    });
    const waiting: Session['waiting'] = [];
    let ending = 'The live trace has stopped.';
    try {
      const { instruments, settings } = await bench.open(plan.sweep);
      const known = { ...instruments.analyser, sweep: settings };
      checkCorrection(correction, known, warn);
      const correct = correction && correctorFor(correction, known, warn);
      const emulated = isEmulatedBench(inputs.bench, instruments.analyser.identity);
      const states = plan.states.map(stateView);
      const view: LiveBench = {
        job: id,
        plan: this.workspace.pathOf(plan.file),
        emulated,
        instruments,
        correction: correction?.calibration ? 'host' : settings.correction,
        ports: plan.design.ports.map(({ name }) => name),
        controls: plan.design.controls,
        states,
        positions: states[0].positions,
        bands: plan.bands,
        limits: plan.limits,
      };
      const session = (this.session = { inputs, view, waiting });
      this.events.publish('live', () => this.view);
      for (; ; await sleep(PAUSE, undefined, { signal })) {
        const [asked, served] = [session.view.positions, waiting.length];
        const raw = await bench.measure(new Map(Object.entries(asked)));
        const network = correct?.(raw) ?? raw;
        const trace = tracer.traceOf(asked, network);
        this.events.publish('trace', () => trace);
        update({ emulated, progress: undefined });
        const comments = [
          ...(emulated ? [EMULATED_COMMENT] : []),
          `Swept by modalbench at ${trace.measuredAt}, correction ${view.correction}, positions ${JSON.stringify(trace.positions)}`,
        ];
        for (const serve of waiting.splice(0, served)) serve({ ...network, comments });
      }
    } catch (error) {
      if (!signal.aborted) ending = messageOf(error);
      if (!unwatched.signal.aborted) throw error;
      warn('Nobody watched for a minute, so the bench was disconnected.');
    } finally {
      clearInterval(watchdog);
      this.session = undefined;
      for (const serve of waiting) serve(new RunError(ending));
      this.events.publish('live', () => null);
      this.events.publish('trace', () => null);
      await bench.close();
    }
  }
}
