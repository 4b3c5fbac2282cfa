import { once } from 'node:events';
import type { Command } from 'commander';
import { STOP_SIGNALS } from '../interruption.js';
import { queueOption, threadsOption } from '../solver-options.js';
import { progress } from '../terminal.js';

export function registerWorker(program: Command): void {
  program
    .command('worker')
    .description('solve fields for the commands that are given the same --queue, until stopped')
    .addOption(queueOption('the Redis server, such as redis://127.0.0.1:6379').makeOptionMandatory())
    .addOption(threadsOption())
    .addHelpText('after', '\nExample:\n  modalbench worker --queue redis://127.0.0.1:6379')
    .action(async ({ queue, threads }: { queue: string; threads?: number }) => {
      const { startQueueWorker, ThreadPool } = await import('#lib/design');
      const pool = new ThreadPool(threads);
      const worker = await startQueueWorker(queue, pool, progress);
      progress(`Ready for jobs, with ${pool.threads === 1 ? '1 thread' : `${pool.threads} threads`}`);
      await Promise.race(STOP_SIGNALS.map((signal) => once(process, signal)));
      await worker.stop();
    });
}
