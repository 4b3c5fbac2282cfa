import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, writeFileAtomically } from '#lib/core';

const QUEUE_FORMAT = 'modalbench-queue';
const QUEUE_VERSION = 1;

const orderSchema = z.object({
  kind: z.enum(['run', 'tune']),
  plan: z.string(),
  prototype: z.string().optional(),
  sweeps: z.number().optional(),
  /** The run that it has begun. */
  run: z.string().optional(),
});
const queueSchema = z.object({
  format: z.literal(QUEUE_FORMAT),
  version: z.literal(QUEUE_VERSION),
  orders: z.array(orderSchema),
});

export type RunOrder = z.output<typeof orderSchema>;

/** The runs that have not ended, kept on disk across a restart. */
export class QueueFile {
  private readonly file: string;
  private written: Promise<void> = Promise.resolve();

  constructor(folder: string) {
    this.file = join(folder, 'queue.json');
  }

  async read(): Promise<RunOrder[]> {
    const text = await readFile(this.file, 'utf8').catch(() => undefined);
    try {
      return text === undefined ? [] : queueSchema.parse(JSON.parse(text)).orders;
    } catch (error) {
      throw new InputError(
        'This is no queue of this version. Delete it: the runs stay in their folders.',
        { file: this.file },
        { cause: error },
      );
    }
  }

  /** One after another, so that the newest list is the one that stays. */
  write(orders: readonly RunOrder[]): Promise<void> {
    const text = JSON.stringify({ format: QUEUE_FORMAT, version: QUEUE_VERSION, orders });
    const write = (): Promise<void> => writeFileAtomically(this.file, text);
    return (this.written = this.written.then(write, write));
  }
}
