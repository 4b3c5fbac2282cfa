import { Inbox, type InstrumentError } from '#lib/core';
import { boardError, type HostAddress, type PortAddress } from './board-address.js';
import { openBoardLine, showBytes, type BoardLine, type LineListener } from './board-line.js';
import { deadlineIn, secondsUntil, type BoardOptions } from './switch-board.js';
import type { Framing } from './template-protocol.js';

/** Of a board that never stops talking, only the end is kept. */
const MOST_UNREAD = 4096;

/** Commands to a board that speaks in lines or in fixed runs of bytes, one at a time. */
export class TemplateLink {
  /** The board has greeted since this was last cleared. */
  restarted: boolean = false;
  private unread = '';
  /** The last bytes heard, in which a greeting may have begun. */
  private tail = '';
  private line?: BoardLine;
  private loss?: InstrumentError;
  private readonly arrivals = new Inbox<true>(1);

  constructor(private readonly framing: Framing) {}

  get location(): string {
    return this.line?.location ?? '';
  }

  async open(address: PortAddress | HostAddress, baudRate: number, options: BoardOptions): Promise<void> {
    const listener: LineListener = {
      onData: (bytes) => this.receive(Buffer.from(bytes).toString('latin1')),
      onLoss: (error) => this.arrivals.fail((this.loss ??= error)),
    };
    const notation = this.framing.bytes ? 'hex' : 'text';
    this.line = await openBoardLine(address, { baudRate, notation }, listener, options);
  }

  /**
   * The reply without echo and prompt, or undefined after `seconds`. `length` is that of a reply in bytes; for text it
   * only says whether there is one. What the board said before the command is passed over.
   */
  async exchange(command: string, length: number, seconds: number, signal?: AbortSignal): Promise<string | undefined> {
    signal?.throwIfAborted();
    this.requireLine();
    this.unread = '';
    this.line?.write([...Buffer.from(command + this.framing.terminator, 'latin1')]);
    return this.until(() => this.frame(command, length), seconds, signal);
  }

  async awaitGreeting(seconds: number, signal?: AbortSignal): Promise<boolean> {
    return (await this.until(() => this.restarted || undefined, seconds, signal)) ?? false;
  }

  requireLine(): void {
    if (this.loss !== undefined) throw this.loss;
  }

  show(text: string): string {
    return showBytes(Buffer.from(text.slice(0, 80), 'latin1'), this.framing.bytes ? 'hex' : 'text');
  }

  error(what: string): InstrumentError {
    return boardError(this.location, what);
  }

  async close(): Promise<void> {
    await this.line?.close();
  }

  private receive(text: string): void {
    const { greeting } = this.framing;
    if (greeting !== undefined) {
      const heard = this.tail + text;
      if (heard.includes(greeting)) this.restarted = true;
      this.tail = heard.slice(Math.max(0, heard.length - greeting.length + 1));
    }
    this.unread = (this.unread + text).slice(-MOST_UNREAD);
    this.arrivals.put(true);
  }

  private async until<Result>(
    find: () => Result | undefined,
    seconds: number,
    signal?: AbortSignal,
  ): Promise<Result | undefined> {
    const deadline = deadlineIn(seconds);
    while (find() === undefined && secondsUntil(deadline) > 0) await this.arrivals.take(secondsUntil(deadline), signal);
    return find();
  }

  private frame(command: string, length: number): string | undefined {
    const { bytes, prompt, echo } = this.framing;
    // Whatever comes before the echo answers an earlier command.
    const echoAt = echo ? this.unread.indexOf(command) : 0;
    if (echoAt < 0) return undefined;
    const text = this.unread.slice(echo ? echoAt + command.length : 0);
    if (bytes) return text.length < length ? undefined : text.slice(0, length);
    if (prompt !== undefined) {
      const end = new RegExp(`(?:^|[\\r\\n])\\s*${escapePattern(prompt.trim())}`).exec(text)?.index;
      return end === undefined
        ? undefined
        : text
            .slice(0, end)
            .trim()
            .replace(/\s*[\r\n]\s*/g, '\n');
    }
    return length === 0 ? '' : /^\s*(\S[^\r\n]*)[\r\n]/.exec(text)?.[1].trimEnd();
  }
}

function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
