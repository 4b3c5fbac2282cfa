import { InstrumentError } from '#lib/core';
import { tcpOpener, type ByteListener } from '#lib/scpi';
import { boardError, describeAddress, findPort, type HostAddress, type PortAddress } from './board-address.js';
import { openSerialLine, type SerialLine } from './serial-line.js';
import type { BoardOptions } from './switch-board.js';

export interface LineSettings {
  /** Of no use over a network. */
  readonly baudRate: number;
  /** How the transcript shows its bytes. */
  readonly notation: 'hex' | 'text';
}

export interface BoardLine extends SerialLine {
  readonly location: string;
}

export interface LineListener {
  onData(bytes: Uint8Array): void;
  onLoss(error: InstrumentError): void;
}

/** A stream of bytes to a board, over a serial port or TCP, with its traffic traced. */
export async function openBoardLine(
  address: PortAddress | HostAddress,
  { baudRate, notation }: LineSettings,
  listener: LineListener,
  { timeout, signal, trace }: BoardOptions,
): Promise<BoardLine> {
  const location = address.kind === 'serial' ? await findPort(address) : describeAddress(address);
  const traced: ByteListener = {
    onData: (bytes) => {
      trace?.('received', showBytes(bytes, notation));
      listener.onData(bytes);
    },
    onLoss: (cause) => listener.onLoss(boardError(location, `was disconnected: ${cause}`)),
  };
  trace?.('note', `opening ${location}`);
  const opening =
    address.kind === 'serial'
      ? openSerialLine({ path: location, baudRate, binding: address.binding }, traced, timeout)
      : openSocketLine(address, traced, timeout, signal);
  const line = await opening.catch((error: unknown) => {
    throw error instanceof InstrumentError ? boardError(location, `cannot be opened: ${error.message}`) : error;
  });
  return {
    location,
    write: (bytes) => {
      trace?.('sent', showBytes(Uint8Array.from(bytes), notation));
      line.write(bytes);
    },
    close: () => line.close(),
  };
}

export function showBytes(bytes: Uint8Array, notation: LineSettings['notation']): string {
  const buffer = Buffer.from(bytes);
  if (notation === 'text') return JSON.stringify(buffer.toString('latin1'));
  return buffer
    .toString('hex')
    .toUpperCase()
    .replace(/..(?!$)/g, '$& ');
}

async function openSocketLine(
  address: HostAddress,
  listener: ByteListener,
  seconds: number,
  signal?: AbortSignal,
): Promise<SerialLine> {
  const stream = await tcpOpener(address)(listener, seconds, signal);
  return { write: (bytes) => stream.write(Uint8Array.from(bytes)), close: async () => stream.close() };
}
