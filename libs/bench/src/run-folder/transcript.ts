import { appendFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, type Warn } from '#lib/core';
import type { Traffic } from '../sequence/connected-boards.js';

const TRANSCRIPT_FILE = 'transcript.log';

const HEADER = '# modalbench-transcript 1';
const MARKS = { sent: '>', received: '<', note: '#' } as const;
const MOST_TEXT_LENGTH = 400;
const MOST_WAITING_LINES = 20_000;

/** s. A kill loses no more of the transcript than this. */
const FLUSH_INTERVAL = 0.25;

export function formatTraffic(...[source, direction, text]: Parameters<Traffic>): string {
  const shown =
    text.length > MOST_TEXT_LENGTH ? `${text.slice(0, MOST_TEXT_LENGTH)}… (${text.length} characters)` : text;
  return `${new Date().toISOString()} ${source} ${MARKS[direction]} ${shown}`.replace(/\p{Cc}/gu, ' ');
}

/** The traffic of a run. It waits in memory until the run has a folder, and its failure never ends the run. */
export class Transcript {
  private waiting: string[] = [HEADER];
  private file?: string;
  private timer?: NodeJS.Timeout;
  private writing: Promise<void> = Promise.resolve();

  constructor(private readonly warn: Warn) {}

  add(...traffic: Parameters<Traffic>): void {
    if (this.waiting.length < MOST_WAITING_LINES) this.waiting.push(formatTraffic(...traffic));
    if (this.file !== undefined) this.timer ??= setTimeout(() => void this.flush(), 1000 * FLUSH_INTERVAL).unref();
  }

  /** Appends to the folder's transcript from now on. */
  keepIn(folder: string): Promise<void> {
    this.file = join(folder, TRANSCRIPT_FILE);
    return this.flush();
  }

  flush(): Promise<void> {
    const { file, waiting } = this;
    clearTimeout(this.timer);
    this.timer = undefined;
    if (file === undefined || waiting.length === 0) return this.writing;
    this.waiting = [];
    const write = (): Promise<void> =>
      appendFile(file, `${waiting.join('\n')}\n`).catch((error: unknown) => {
        this.warn(`The transcript has gaps: ${messageOf(error)}.`);
      });
    return (this.writing = this.writing.then(write));
  }
}
