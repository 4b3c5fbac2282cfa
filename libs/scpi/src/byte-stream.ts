import { connect } from 'node:net';
import { Inbox, InstrumentError, messageOf } from '#lib/core';
import type { Endpoint } from './resource.js';

export interface ByteListener {
  onData(bytes: Uint8Array): void;
  onLoss(cause: string): void;
}

export interface ByteStream {
  /** Queues bytes. A failure to deliver them is reported to `onLoss`. */
  write(bytes: Uint8Array): void;
  close(): void | Promise<void>;
}

/** Fails with an instrument error that gives the cause alone. */
export type StreamOpener = (listener: ByteListener, seconds: number, signal?: AbortSignal) => Promise<ByteStream>;

const CAUSES: Partial<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused. Check the port number, and that remote control is switched on',
  ECONNRESET: 'the connection was dropped',
  EPIPE: 'the connection was dropped',
  ENOTFOUND: 'its host name is not known',
  EHOSTUNREACH: 'its host cannot be reached',
  ENETUNREACH: 'its network cannot be reached',
};

export function tcpOpener({ host, port }: Endpoint): StreamOpener {
  return async (listener, seconds, signal) => {
    const socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: 10_000 });
    const connected = new Inbox<true>();
    const fail = (cause: string): void => {
      connected.fail(new InstrumentError(cause));
      listener.onLoss(cause);
    };
    socket.on('connect', () => connected.put(true));
    socket.on('error', (error: NodeJS.ErrnoException) => fail(CAUSES[error.code ?? ''] ?? error.message));
    socket.on('close', () => fail('the connection was dropped'));
    socket.on('data', (chunk) => listener.onData(chunk));
    try {
      if (!(await connected.take(seconds, signal))) throw new InstrumentError(`no connection within ${seconds} s`);
    } catch (error) {
      socket.destroy();
      throw error;
    }
    return { write: (bytes) => void socket.write(bytes), close: () => void socket.destroy() };
  };
}

/** Cuts a byte stream into messages, wherever the stream was split. */
export interface Framer<Message> {
  push(chunk: Uint8Array): Message[];
}

/** A listener that leaves the stream's messages, and then its loss, in `inbox`. */
export function framing<Message>(framer: Framer<Message>, inbox: Pick<Inbox<Message>, 'put' | 'fail'>): ByteListener {
  let isLost = false;
  const onLoss = (cause: string): void => {
    isLost = true;
    inbox.fail(new InstrumentError(cause));
  };
  return {
    onLoss,
    onData: (bytes) => {
      try {
        if (!isLost) for (const message of framer.push(bytes)) inbox.put(message);
      } catch (error) {
        onLoss(messageOf(error));
      }
    },
  };
}

/** Bytes that wait to be taken from the front. Pieces are joined only when they are asked for. */
export class ByteQueue {
  private pieces: Uint8Array[] = [];
  length: number = 0;

  push(bytes: Uint8Array): void {
    this.pieces.push(bytes);
    this.length += bytes.length;
  }

  peek(count: number = this.length): Buffer {
    if (this.pieces.length === 0 || this.pieces[0].length < count) this.pieces = [Buffer.concat(this.pieces)];
    const [first] = this.pieces;
    return Buffer.from(first.buffer, first.byteOffset, Math.min(count, first.length));
  }

  take(count: number = this.length): Buffer {
    const bytes = this.peek(count);
    this.pieces[0] = this.pieces[0].subarray(bytes.length);
    this.length -= bytes.length;
    return bytes;
  }
}
