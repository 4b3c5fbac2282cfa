import { SerialPortStream, type OpenOptions } from '@serialport/stream';
import { Inbox, InstrumentError, messageOf } from '#lib/core';
import type { ByteListener } from '#lib/scpi';

export type SerialBinding = OpenOptions['binding'];

export interface SerialAddress {
  readonly path: string;
  readonly baudRate: number;
  /** Left out: the operating system's serial ports. */
  readonly binding?: SerialBinding;
}

export interface SerialLine {
  /** Queues bytes. A failure to deliver them is reported to `onLoss`. */
  write(bytes: readonly number[]): void;
  close(): Promise<void>;
}

/** s. An unplugged adapter may never finish closing. */
const CLOSE_TIMEOUT = 1;

/** Windows users write `com3`, `COM3:` or `\\.\COM10`. serialport puts `\\.\` before whatever it is given. */
export function plainPortName(path: string): string {
  return /^(?:\\\\\.\\)?(COM\d+):?$/i.exec(path)?.[1].toUpperCase() ?? path;
}

export async function systemBinding(): Promise<SerialBinding> {
  // Loaded late: it is native code, and the virtual bench does without it.
  const { SerialPort } = await import('serialport');
  return SerialPort.binding;
}

/** Fails with an instrument error that gives the cause alone. */
export async function openSerialLine(
  { path, baudRate, binding }: SerialAddress,
  listener: ByteListener,
  seconds: number,
): Promise<SerialLine> {
  const port = new SerialPortStream({
    path: plainPortName(path),
    baudRate,
    binding: binding ?? (await systemBinding()),
    autoOpen: false,
  });
  const opened = new Inbox<true>();
  port.on('error', (error) => listener.onLoss(error.message));
  port.on('close', () => listener.onLoss('the port closed'));
  port.open((error) => {
    if (error) opened.fail(new InstrumentError(messageOf(error).replace(/^Error:? /, '')));
    else opened.put(true);
  });
  if (!(await opened.take(seconds))) throw new InstrumentError(`the port did not open within ${seconds} s`);
  port.on('data', (bytes: Buffer) => listener.onData(bytes));

  return {
    write: (bytes) => void (port.isOpen && port.write(Buffer.from(bytes))),
    close: async () => {
      const closed = new Inbox<true>();
      port.close(() => closed.put(true));
      await closed.take(CLOSE_TIMEOUT);
    },
  };
}
