import { InstrumentError } from '#lib/core';

/** A line of text without its terminator, or the payload of a definite-length block. */
export type Reply = string | Buffer;

const LF = 0x0a;
const CR = 0x0d;
const HASH = 0x23;

/** Well above the longest sweep's complex points in ASCII. */
const MOST_REPLY_BYTES = 32 * 2 ** 20;

type Phase =
  | { readonly kind: 'start' | 'afterBlock' | 'line' }
  | { readonly kind: 'header'; readonly text: string }
  | { readonly kind: 'payload'; readonly length: number };

/** Cuts a byte stream into IEEE 488.2 replies, wherever the stream was split. */
export class ReplyFramer {
  private phase: Phase = { kind: 'start' };
  private pieces: Uint8Array[] = [];
  private held = 0;

  /** The replies that `chunk` completes. */
  push(chunk: Uint8Array): Reply[] {
    const replies: Reply[] = [];
    for (let at = 0; at < chunk.length;) at += this.consume(chunk.subarray(at), replies);
    return replies;
  }

  /** Returns the count of bytes used. */
  private consume(bytes: Uint8Array, replies: Reply[]): number {
    const { phase } = this;
    switch (phase.kind) {
      case 'afterBlock':
        // The terminator after a block is not counted, and some instruments omit it.
        if (bytes[0] === CR) return 1;
        this.phase = { kind: 'start' };
        return bytes[0] === LF ? 1 : 0;
      case 'start':
        this.phase = bytes[0] === HASH ? { kind: 'header', text: '' } : { kind: 'line' };
        return 0;
      case 'header':
        this.readHeader(phase.text + String.fromCharCode(bytes[0]), replies);
        return 1;
      case 'payload': {
        const piece = bytes.subarray(0, phase.length - this.held);
        this.hold(piece);
        if (this.held === phase.length) replies.push(this.release('afterBlock'));
        return piece.length;
      }
      case 'line': {
        const end = bytes.indexOf(LF);
        this.hold(end < 0 ? bytes : bytes.subarray(0, end));
        if (end < 0) return bytes.length;
        replies.push(this.release('start').toString('latin1').replace(/\r$/, ''));
        return end + 1;
      }
    }
  }

  private readHeader(text: string, replies: Reply[]): void {
    if (!/^#([1-9]\d*)?$/.test(text)) {
      throw new InstrumentError(`its block begins ${JSON.stringify(text)}, which states no length`);
    }
    if (text.length === 1 || text.length < 2 + Number(text[1])) {
      this.phase = { kind: 'header', text };
      return;
    }
    const length = Number(text.slice(2));
    refuseOversize(length);
    if (length === 0) replies.push(this.release('afterBlock'));
    else this.phase = { kind: 'payload', length };
  }

  private hold(piece: Uint8Array): void {
    this.pieces.push(piece);
    this.held += piece.length;
    refuseOversize(this.held);
  }

  private release(next: 'start' | 'afterBlock'): Buffer {
    const whole = Buffer.concat(this.pieces);
    [this.pieces, this.held, this.phase] = [[], 0, { kind: next }];
    return whole;
  }
}

/** The reply in a message whose end the transport marks, with or without a terminator. */
export function replyOfMessage(message: Uint8Array): Reply {
  const framer = new ReplyFramer();
  const reply = framer.push(message).at(0) ?? (message[0] === HASH ? undefined : framer.push(Uint8Array.of(LF)).at(0));
  if (reply === undefined) throw new InstrumentError('its block is shorter than it says');
  return reply;
}

export function refuseOversize(bytes: number): void {
  if (bytes > MOST_REPLY_BYTES) throw new InstrumentError(`its reply is longer than ${MOST_REPLY_BYTES / 2 ** 20} MiB`);
}
