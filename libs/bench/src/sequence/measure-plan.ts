import type { Observable } from 'rxjs';
import { messageOf, RunError, warnOnce, type Warn } from '#lib/core';
import type { Operator } from '#lib/instruments';
import { renormalise, type Network } from '#lib/network';
import { checkCorrection, correctorFor, needsUncorrected } from '../correction/corrector.js';
import type { JournalEntry } from '../run-folder/journal.js';
import type { Manifest, RetryRecord, StateRecord } from '../run-folder/manifest.js';
import { refuseOtherAnalyser, refuseOtherBench } from '../run-folder/resume-checks.js';
import { resumeWriting } from '../run-folder/resume-writing.js';
import { RunWriter } from '../run-folder/run-writer.js';
import { Transcript } from '../run-folder/transcript.js';
import type { Connections } from '../setup/bench.js';
import { judgeState } from '../verdicts.js';
import { ConnectedBench } from './connected-bench.js';
import type { Traffic } from './connected-boards.js';
import { firstManifest, type RunInputs } from './first-manifest.js';
import { operatorFor } from './hookup.js';
import { pendingSweeps, type ChosenSweeps, type PendingSweep } from './pending-sweeps.js';
import type { Retry } from './retrying.js';
import { warnOfAge, warnOfRepeats, warnOfSettings } from './run-warnings.js';
import { streamOf } from './stream-of.js';
import { needsTurning, Turning } from './turning.js';

export type MeasurementEvent =
  | { readonly kind: 'warning'; readonly message: string }
  /** The instruments are ready, and the folder is a run. */
  | { readonly kind: 'started'; readonly folder: string; readonly manifest: Manifest }
  /** An instrument failed, and the step is tried again, up to `of` times. */
  | { readonly kind: 'retry'; readonly retry: RetryRecord; readonly of: number }
  /** The sweep is on disk. `number` counts from 1, through all the plan's sweeps. */
  | {
      readonly kind: 'measured';
      readonly state: StateRecord;
      readonly isRepeat: boolean;
      readonly isCapped: boolean;
      readonly number: number;
      readonly count: number;
    }
  /** The instruments are handed back. The manifest's status says how the run ended. */
  | { readonly kind: 'ended'; readonly folder: string; readonly manifest: Manifest };

export interface Measurement extends RunInputs {
  readonly connections: Connections;
  /** For this run alone: empty, or else that of `resumed`. */
  readonly folder: string;
  /** From `readResumable`. Only what it lacks is measured. */
  readonly resumed?: Manifest;
  /** In place of the plan's states. They are stored, but not judged. */
  readonly chosen?: ChosenSweeps;
  readonly operator?: Operator;
  /** Hears what goes into the transcript. */
  readonly onTraffic?: Traffic;
  readonly signal?: AbortSignal;
}

type Emit = (event: MeasurementEvent) => void;

/**
 * Measures each state of the plan into the folder. A failure before `started` is the stream's error, and one after it
 * is told by `ended`. Unsubscribing interrupts the run, as the signal does.
 */
export function measurePlan(measurement: Measurement): Observable<MeasurementEvent> {
  return streamOf((emit: Emit, signal) => new PlanRun(measurement, signal, emit).run(), measurement.signal);
}

class PlanRun {
  private writer?: RunWriter;
  private current?: PendingSweep;
  private correct?: (raw: Network) => Network;
  private turning?: Turning;
  private retries = 0;
  /** Retries and warnings from before the run had a journal. */
  private readonly early: JournalEntry[] = [];
  private readonly transcript = new Transcript((message) => this.warn(message));

  constructor(
    private readonly measurement: Measurement,
    private readonly signal: AbortSignal,
    private readonly emit: Emit,
  ) {}

  async run(): Promise<void> {
    const { signal, warn } = this;
    const { plan, connections, folder, resumed, chosen, operator, correction } = this.measurement;
    if (plan.wheelerCap && !chosen) operatorFor('A Wheeler cap', connections, operator);
    const { ports } = connections.analyser;
    if (needsTurning(correction, ports)) {
      const names = plan.design.ports.map(({ name }) => name);
      this.turning = new Turning(names, ports, operatorFor('Turning the prototype round', connections, operator), {
        signal,
        warn,
      });
    }
    const bench = new ConnectedBench(connections, {
      acceptDriver: this.turning && (() => undefined),
      signal,
      warn,
      operator,
      purpose: `measuring into ${folder}`,
      onTraffic: this.trace,
      onRetry: (retry) => this.recordRetry(retry),
      uncorrected: needsUncorrected(correction),
      acceptAnalyser: (analyser) => {
        if (resumed) refuseOtherAnalyser(folder, resumed, analyser);
        // Not again after a fault: a calibration that has aged since must not end the run.
        if (this.writer === undefined) checkCorrection(correction, { ...analyser, sweep: plan.sweep }, () => undefined);
      },
    });
    let failure: { readonly error: unknown; readonly interrupted: boolean } | undefined;
    try {
      const writer = await this.start(bench);
      if (chosen) await this.measureChosen(chosen, bench, writer);
      else await this.measurePlanned(bench, writer);
    } catch (error) {
      failure = { error, interrupted: signal.aborted };
      this.trace('run', 'note', signal.aborted ? 'interrupted' : `failed: ${messageOf(error)}`);
    } finally {
      await bench.close();
      await this.transcript.flush();
    }

    if (this.writer === undefined) throw failure?.error;
    if (failure === undefined) await this.finish(this.writer, 'complete');
    else if (failure.interrupted) await this.finish(this.writer, 'interrupted', 'The run was interrupted.');
    else await this.finish(this.writer, 'failed', messageOf(failure.error));
    // A fault of our own keeps its trace.
    if (failure?.interrupted === false && !(failure.error instanceof RunError)) throw failure.error;
  }

  private async start(bench: ConnectedBench): Promise<RunWriter> {
    const { measurement } = this;
    const { plan, folder, resumed, copies, correction } = measurement;
    this.signal.throwIfAborted();
    const report = await bench.open(plan.sweep);
    const known = { ...report.instruments.analyser, sweep: report.settings };
    checkCorrection(correction, known, this.warn);
    this.correct = correction && correctorFor(correction, known, this.warn);
    warnOfSettings(measurement, report.settings, this.warn);
    if (resumed) refuseOtherBench(folder, resumed, report);
    const writer = (this.writer = await (resumed === undefined
      ? RunWriter.start(folder, firstManifest(measurement, report, measurement.chosen !== undefined), copies)
      : resumeWriting(folder, resumed, measurement)));
    for (const entry of this.early) writer.note(entry);
    if (resumed !== undefined && resumed.states.length > 0) {
      const time = new Date().toISOString().slice(0, 16).replace('T', ' ');
      this.warn(
        `The run was resumed at ${time} UTC, after ${resumed.states.length} of its states. The bench may have drifted since.`,
      );
    }
    await this.transcript.keepIn(folder);
    this.emit({ kind: 'started', folder, manifest: writer.manifest });
    return writer;
  }

  private async measurePlanned(bench: ConnectedBench, writer: RunWriter): Promise<void> {
    const { plan, resumed, connections, operator } = this.measurement;
    // A run that was cut off may have left the cap either way.
    let isCapped = plan.wheelerCap && resumed ? undefined : false;
    for (const sweep of pendingSweeps(plan, resumed)) {
      const capped = sweep.kind === 'capped';
      if (capped !== isCapped) {
        const text = capped
          ? 'Put the Wheeler cap over the prototype, and close it. Do not move the cables.'
          : 'Make sure that the Wheeler cap is off the prototype.';
        this.trace('run', 'note', text);
        await bench.rest();
        await operatorFor('A Wheeler cap', connections, operator).ask(
          { text, hookup: { kind: 'prototype', capped } },
          this.signal,
        );
        isCapped = capped;
      }
      await this.measure(sweep, bench, writer);
    }
    if (isCapped) (connections.operator ?? operator)?.tell({ text: 'Take the Wheeler cap off before the next run.' });
  }

  private async measureChosen(chosen: ChosenSweeps, bench: ConnectedBench, writer: RunWriter): Promise<void> {
    for (let next = await chosen.next(), number = 1; !next.done; number++)
      next = await chosen.next(await this.measure({ ...next.value, number }, bench, writer));
  }

  private async measure(sweep: PendingSweep, bench: ConnectedBench, writer: RunWriter): Promise<Network> {
    const { plan, chosen } = this.measurement;
    const { kind, name, positions, number } = (this.current = sweep);
    this.trace('run', 'note', `${kind} ${name}`);
    const raw = await (this.turning?.measure(bench, sweep) ?? bench.measure(positions));
    const measuredAt = new Date().toISOString();
    const network = this.correct?.(raw) ?? raw;
    const references = plan.design.ports.map(({ reference }) => reference);
    const limits = chosen || kind === 'capped' ? [] : plan.limits;
    const verdicts = judgeState(name, renormalise(network, references), plan.bands, limits);
    const record = { name, positions: Object.fromEntries(positions), measuredAt, verdicts };
    const state = await writer.addSweep(kind, record, network, this.correct && raw);
    const count = plan.states.length + plan.repeats.length + (plan.wheelerCap?.states.length ?? 0);
    this.emit({ kind: 'measured', state, isRepeat: kind === 'repeat', isCapped: kind === 'capped', number, count });
    return network;
  }

  private async finish(writer: RunWriter, status: Manifest['status'], failure?: string): Promise<void> {
    const { folder } = writer;
    if (this.retries > 0) {
      const count = this.retries === 1 ? '1 retry' : `${this.retries} retries`;
      this.warn(`Faults of the instruments took ${count}. Nothing of a failed attempt was kept.`);
    }
    warnOfRepeats(writer.manifest, this.warn);
    warnOfAge(this.measurement, this.warn);
    try {
      await writer.finish(status, failure);
      this.emit({ kind: 'ended', folder, manifest: writer.manifest });
    } catch (error) {
      const { manifest } = writer;
      const verdict = manifest.verdict === 'fail' ? 'fail' : 'unjudged';
      const unfinished = { status: 'failed', verdict, failure: failure ?? messageOf(error) } as const;
      this.emit({ kind: 'ended', folder, manifest: { ...manifest, ...unfinished } });
    }
  }

  private recordRetry({ attempt, of, cause }: Retry): void {
    const retry = { at: new Date().toISOString(), state: this.current?.name, attempt, cause };
    this.retries++;
    this.trace('run', 'note', `retry ${attempt} of ${of}: ${cause}`);
    this.note({ retry });
    this.emit({ kind: 'retry', retry, of });
  }

  /** Setting up again after a fault brings the same warnings again. */
  private readonly warn: Warn = warnOnce((message) => {
    this.note({ warning: message });
    this.emit({ kind: 'warning', message });
  });

  private readonly trace: Traffic = (...traffic) => {
    this.transcript.add(...traffic);
    this.measurement.onTraffic?.(...traffic);
  };

  private note(entry: JournalEntry): void {
    if (this.writer === undefined) this.early.push(entry);
    else this.writer.note(entry);
  }
}
