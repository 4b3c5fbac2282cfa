import { createRequire } from 'node:module';
import { availableParallelism, totalmem } from 'node:os';
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads';
import { messageOf, RunError } from '#lib/core';
import { checkLimits } from '#lib/mom';
import { createSharedMemory, createSignals, unpackError } from '#lib/numerics';
import type { LeaderMessage, ThreadRole } from './solver-thread.js';
import type { JobControl, Solver, SolverJob, SolverResult } from './solver.js';

/** WebAssembly memory never shrinks, so threads left idle this many milliseconds are ended to give it back. */
const IDLE_LIFETIME = 20_000;
/** And a heap of more bytes than this is given back at once: it would crowd out the next job's matrix. */
const LARGEST_KEPT_HEAP = 2 ** 30;
const PROGRESS_INTERVAL = 2000;

interface Team {
  /** The leader first. */
  readonly workers: readonly Worker[];
  readonly memory: WebAssembly.Memory;
  /** Rejects when a thread dies. */
  readonly failure: Promise<never>;
}

/** Solves one job at a time on all its threads, none of which is the caller's. It never keeps a process alive. */
export class ThreadPool implements Solver {
  private team?: Team;
  private turn: Promise<unknown> = Promise.resolve();
  private idleTimer?: NodeJS.Timeout;

  constructor(readonly threads: number = availableParallelism()) {}

  async solve(job: SolverJob, control: JobControl = {}): Promise<SolverResult> {
    checkLimits(job.structure, job.settings, job.frequencies.length, this.threads, availableMemory());
    const result = this.turn.then(() => this.run(job, control));
    this.turn = result.catch(() => undefined);
    return unlessAborted(result, control.signal);
  }

  /** Ends the threads. A later job starts new ones. */
  async close(): Promise<void> {
    const workers = this.team?.workers ?? [];
    this.team = undefined;
    clearTimeout(this.idleTimer);
    await Promise.all(workers.map((worker) => worker.terminate()));
  }

  private async run(job: SolverJob, { signal, onProgress }: JobControl): Promise<SolverResult> {
    signal?.throwIfAborted();
    clearTimeout(this.idleTimer);
    const team = (this.team ??= startTeam(this.threads));
    const [leader] = team.workers;
    try {
      leader.ref();
      const result = await unlessAborted(Promise.race([askLeader(leader, job, onProgress), team.failure]), signal);
      leader.removeAllListeners('message').unref();
      if (team.memory.buffer.byteLength > LARGEST_KEPT_HEAP) await this.close();
      else this.idleTimer = setTimeout(() => void this.close(), IDLE_LIFETIME).unref();
      return result;
    } catch (error) {
      // Ending the threads is what stops a kernel in mid-flight.
      await this.close();
      throw error;
    }
  }
}

function availableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

function startTeam(threads: number): Team {
  const entry = createRequire(import.meta.url).resolve('#built/libs/design/src/solver/solver-thread.js');
  const [memory, signals] = [createSharedMemory(), createSignals()];
  const start = (leads: boolean, ports: MessagePort[]): Worker => {
    const workerData: ThreadRole = { leads, memory, signals, ports };
    // The parent's flags, such as a test runner's loaders, are not for this entry.
    const worker = new Worker(entry, { workerData, transferList: ports, execArgv: [] });
    worker.unref();
    return worker;
  };
  const channels = Array.from({ length: threads - 1 }, () => new MessageChannel());
  const workers = [
    start(
      true,
      channels.map(({ port1 }) => port1),
    ),
    ...channels.map(({ port2 }) => start(false, [port2])),
  ];
  const failure = new Promise<never>((_, reject) => {
    for (const worker of workers) {
      worker.on('error', (error) =>
        reject(new RunError(`A solver thread failed: ${messageOf(error)}`, { cause: error })),
      );
      worker.on('exit', () => reject(new RunError('The solver was stopped.')));
    }
  });
  failure.catch(() => undefined);
  return { workers, memory, failure };
}

function askLeader(leader: Worker, job: SolverJob, onProgress: JobControl['onProgress']): Promise<SolverResult> {
  let lastProgress = performance.now();
  return new Promise((resolve, reject) => {
    leader.on('message', (message: LeaderMessage) => {
      if ('result' in message) resolve(message.result);
      else if ('error' in message) reject(unpackError(message.error));
      else if (performance.now() - lastProgress > PROGRESS_INTERVAL) {
        lastProgress = performance.now();
        onProgress?.(
          `  ${message.fullSolves} ${message.fullSolves === 1 ? 'frequency' : 'frequencies'} solved in full`,
        );
      }
    });
    leader.postMessage(job);
  });
}

async function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  if (signal === undefined) return work;
  let onAbort = (): void => undefined;
  const aborted = new Promise<never>((_, reject) => (onAbort = () => reject(signal.reason as Error)));
  if (signal.aborted) onAbort();
  signal.addEventListener('abort', onAbort);
  return Promise.race([aborted, work]).finally(() => signal.removeEventListener('abort', onAbort));
}
