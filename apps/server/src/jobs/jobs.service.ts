import { randomUUID } from 'node:crypto';
import {
  ConflictException,
  HttpException,
  HttpStatus,
  Injectable,
  NotFoundException,
  type OnModuleDestroy,
} from '@nestjs/common';
import { InputError, messageOf, RunError, type Warn } from '#lib/core';
import type { Operator } from '#lib/instruments';
import type { Job } from '../api.js';
import { EventsService } from './events.service.js';

export interface JobContext {
  readonly id: string;
  readonly signal: AbortSignal;
  readonly warn: Warn;
  readonly onProgress: (message: string) => void;
  readonly operator: Operator;
  readonly update: (changes: Partial<Job>) => void;
}

export interface JobOrder extends Pick<Job, 'kind' | 'title'> {
  readonly work: (context: JobContext) => Promise<void>;
  /** Makes the job that carries this one on. */
  readonly resume?: (job: Job) => Promise<Job>;
  /** Called when the job has ended or was dismissed, but not if the server stops first. */
  readonly onSettled?: () => Promise<void>;
}

interface Entry {
  job: Job;
  readonly order: JobOrder;
  readonly controller: AbortController;
  ended?: Promise<void>;
  answer?: () => void;
}

const MOST_WAITING = 200;
const MOST_ENDED = 30;
const MOST_WARNINGS = 50;

export const isOpen = ({ status }: Job): boolean => status === 'queued' || status === 'running';
/** Commands need no instrument, so they have a queue of their own. */
const usesBench = ({ kind }: Job): boolean => kind !== 'command';

/** One job at a time has the bench. The live trace gives way to any other. */
@Injectable()
export class JobsService implements OnModuleDestroy {
  private readonly entries = new Map<string, Entry>();
  private stopping = false;

  constructor(private readonly events: EventsService) {}

  list(): Job[] {
    return [...this.entries.values()].map(({ job }) => job);
  }

  get(id: string): Job {
    return this.entry(id).job;
  }

  /** With `ended`, it is only listed. */
  submit(order: JobOrder, ended?: Partial<Job>): Job {
    if (this.list().filter(isOpen).length >= MOST_WAITING)
      throw new HttpException(`${MOST_WAITING} jobs are waiting already.`, HttpStatus.TOO_MANY_REQUESTS);
    const { kind, title } = order;
    const job: Job = {
      id: randomUUID(),
      kind,
      title,
      status: 'queued',
      createdAt: new Date().toISOString(),
      warnings: [],
      ...ended,
    };
    if (usesBench(job) && isOpen(job))
      for (const live of this.list().filter((other) => other.kind === 'live' && isOpen(other)))
        void this.cancel(live.id);
    this.entries.set(job.id, { job, order, controller: new AbortController() });
    this.advance();
    return this.get(job.id);
  }

  /** Resolves once the bench is safe. A job that has ended stays as it is. */
  async cancel(id: string): Promise<Job> {
    const entry = this.entry(id);
    entry.controller.abort();
    if (entry.job.status === 'queued') {
      this.update(entry, { status: 'cancelled' });
      await entry.order.onSettled?.();
    }
    await entry.ended;
    return entry.job;
  }

  async dismiss(id: string): Promise<Job> {
    const { job, order } = this.entry(id);
    if (isOpen(job)) throw new ConflictException('This job has not ended. Cancel it first.');
    this.entries.delete(id);
    this.advance();
    await order.onSettled?.();
    return job;
  }

  async resume(id: string): Promise<Job> {
    const entry = this.entry(id);
    const { job, order } = entry;
    if (!job.resumable || !order.resume) throw new ConflictException('This job cannot be resumed.');
    this.update(entry, { resumable: false });
    const next = await order.resume(job).catch((error: unknown) => {
      this.update(entry, { resumable: true });
      throw error;
    });
    if (this.entries.has(id)) await this.dismiss(id);
    return next;
  }

  /** A second click, or a second page, must not confirm the next step unseen. */
  answer(id: string, prompt: string): Job {
    const entry = this.entry(id);
    if (entry.job.prompt?.id !== prompt) throw new ConflictException('That step is no longer asked for.');
    entry.answer?.();
    return entry.job;
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping = true;
    for (const { controller } of this.entries.values()) controller.abort();
    for (const { ended } of this.entries.values()) await ended;
  }

  private entry(id: string): Entry {
    const entry = this.entries.get(id);
    if (entry === undefined) throw new NotFoundException('There is no such job.');
    return entry;
  }

  private advance(): void {
    const entries = [...this.entries.values()];
    for (const bench of this.stopping ? [] : [true, false]) {
      const next = entries.find(({ job }) => usesBench(job) === bench && isOpen(job));
      if (next?.job.status === 'queued') next.ended = this.carryOut(next);
    }
    const ended = entries.filter(({ job }) => !isOpen(job) && job.status !== 'interrupted');
    for (const { job } of ended.slice(0, -MOST_ENDED)) this.entries.delete(job.id);
    this.events.publish('jobs', () => this.list());
  }

  private update(entry: Entry, changes: Partial<Job>): void {
    const { job } = entry;
    if (Object.entries(changes).every(([key, value]) => job[key as keyof Job] === value)) return;
    entry.job = { ...job, ...changes };
    this.events.publish('jobs', () => this.list());
  }

  private async carryOut(entry: Entry): Promise<void> {
    const {
      order,
      controller: { signal },
    } = entry;
    const update = (changes: Partial<Job>): void => this.update(entry, changes);
    const warn: Warn = (message) =>
      update({ warnings: [...new Set([...entry.job.warnings, message])].slice(-MOST_WARNINGS) });
    update({ status: 'running' });
    let ending: Partial<Job> = { status: 'done' };
    try {
      await order.work({
        id: entry.job.id,
        signal,
        warn,
        update,
        onProgress: (progress) => update({ progress }),
        operator: this.operatorOf(entry),
      });
    } catch (error) {
      const isKnown = signal.aborted || [InputError, RunError, HttpException].some((kind) => error instanceof kind);
      if (!isKnown) console.error(error);
      const failure = isKnown ? messageOf(error) : `modalbench has a fault of its own: ${messageOf(error)}`;
      ending = {
        ...(signal.aborted ? { status: 'cancelled' } : { status: 'failed', failure }),
        resumable: order.resume !== undefined,
      };
    }
    if (!this.stopping) await order.onSettled?.().catch((error: unknown) => warn(messageOf(error)));
    update({ ...ending, progress: undefined, prompt: undefined });
    this.advance();
  }

  private operatorOf(entry: Entry): Operator {
    return {
      tell: ({ text }) => this.update(entry, { reminder: text }),
      ask: ({ text }, signal = entry.controller.signal) =>
        new Promise((resolve, reject) => {
          signal.throwIfAborted();
          const end = (): void => {
            signal.removeEventListener('abort', end);
            this.update(entry, { prompt: undefined });
            if (signal.aborted) reject(signal.reason as Error);
            else resolve();
          };
          signal.addEventListener('abort', end);
          entry.answer = end;
          this.update(entry, { prompt: { id: randomUUID(), text } });
        }),
    };
  }
}
