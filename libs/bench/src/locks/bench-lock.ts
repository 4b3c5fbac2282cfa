import { lookup } from 'node:dns/promises';
import { realpath } from 'node:fs/promises';
import { describeAddress, findPort, isEmulator, plainPortName } from '#lib/instruments';
import type { AnalyserIdentity, BoardAddress } from '#lib/instruments';
import type { Resource } from '#lib/scpi';
import { takeProcessLock, type ProcessLock } from './process-lock.js';

/**
 * Keeps the other modalbench processes of this computer off instruments, by whatever file or name they reach them.
 * Hold each before connecting to it, and release them after the last is closed.
 */
export class BenchLock {
  private readonly held = new Map<string, ProcessLock>();

  /** `purpose` is shown to whoever is turned away: "running plan.yaml". */
  constructor(private readonly purpose: string) {}

  async holdAnalyser(resource: Resource): Promise<void> {
    const place = resource.kind === 'serial' ? (resource.bridge ?? resource) : resource;
    const key = await ('host' in place ? hostKey(place.host, place.port) : portKey(place.path));
    await this.hold(key, `The analyser at ${resource.name}`);
  }

  /** Once it has answered: one analyser has several ports and protocols, but one serial number. */
  async holdIdentity({ model, serialNumber }: AnalyserIdentity): Promise<void> {
    if (isEmulator({ serialNumber }) || !/[1-9]/.test(serialNumber)) return;
    await this.hold(`analyser ${model} ${serialNumber}`, `The analyser ${model} ${serialNumber}`);
  }

  async holdBoard(address: BoardAddress): Promise<void> {
    const subject = `The switch board at ${describeAddress(address)}`;
    if (address.kind === 'operator') return;
    if (address.kind !== 'serial') return this.hold(await hostKey(address.host, address.port), subject);
    // A binding of its own leads to an emulator in this process.
    if (address.binding !== undefined) return;
    if (address.serialNumber !== undefined) await this.hold(`usb ${address.serialNumber.toUpperCase()}`, subject);
    const path = await findPort(address).catch(() => undefined);
    if (path !== undefined) await this.hold(await portKey(path), subject);
  }

  async release(): Promise<void> {
    for (const lock of this.held.values()) await lock.release();
    this.held.clear();
  }

  private async hold(key: string, subject: string): Promise<void> {
    if (!this.held.has(key)) this.held.set(key, await takeProcessLock(key, subject, this.purpose));
  }
}

async function hostKey(host: string, port: number | string): Promise<string> {
  const found = await lookup(host, { all: true }).catch(() => []);
  const address = (found.find(({ family }) => family === 4) ?? found.at(0))?.address ?? host.toLowerCase();
  return `host ${address === '::1' ? '127.0.0.1' : address} ${port}`;
}

/** /dev/serial/by-id holds links, macOS has two names for each port, and Windows takes COM3 in several spellings. */
async function portKey(path: string): Promise<string> {
  if (process.platform === 'win32') return `port ${plainPortName(path)}`;
  return `port ${(await realpath(path).catch(() => path)).replace(/^\/dev\/cu\./, '/dev/tty.')}`;
}
