import {
  DEFAULT_RECOVERY,
  DEFAULT_TIMEOUTS,
  type Board,
  type BoardConnection,
  type Connections,
  type Plan,
  type VirtualBench,
} from '#lib/bench';
import { LIMITS } from '#lib/core';
import type { SolveOptions } from '#lib/design';
import { parseResource } from '#lib/scpi';
import { EmulatedOperator } from './emulated-operator.js';
import { buildPrototype, wirePrototype, type WiredBoard } from './prototype.js';
import { emulateBoard } from './switching/emulated-board.js';
import { drawTestSet } from './test-set.js';
import { PnaEmulator } from './vna/pna-emulator.js';
import { serveOnSocket } from './vna/socket-server.js';

export interface RunningBench {
  readonly connections: Connections;
  stop(): Promise<void>;
}

/** Wider than any real analyser's, so that every design can be swept. */
const RANGE = { start: 1, stop: 1e13 };

/** s. The emulator computes on the thread of the driver, which a long sweep can hold up. */
const ANALYSER_TIMEOUT = 600;

export interface RunningBoards {
  readonly connections: readonly BoardConnection[];
  readonly outputs: readonly WiredBoard[];
  stop(): Promise<void>;
}

export async function startVirtualBoards(boards: readonly Board[]): Promise<RunningBoards> {
  const emulated = await Promise.all(boards.map(({ name, description }) => emulateBoard(name, description)));
  return {
    connections: boards.map((board, at) => ({
      ...board,
      address: emulated[at].address,
      timeout: DEFAULT_TIMEOUTS.board,
    })),
    outputs: emulated,
    stop: async () => void (await Promise.all(emulated.map((board) => board.stop()))),
  };
}

/** Starts an analyser and the boards, with a prototype of the plan's design between them. */
export async function startVirtualBench(
  plan: Plan,
  { boards, seed, corrected = true }: VirtualBench,
  options?: SolveOptions,
): Promise<RunningBench> {
  const prototype = await buildPrototype(plan, seed, options);
  const emulated = await startVirtualBoards(boards);
  const ports = plan.design.ports.map((_, index) => index + 1);
  const [free, capped] = [false, true].map((isCapped) => wirePrototype(prototype, emulated.outputs, isCapped));
  const operator = new EmulatedOperator(ports.length, { free, capped }, seed, (text) =>
    options?.onProgress?.(`Emulated operator: ${text}`),
  );
  const { raw, switchTerm } = drawTestSet(ports.length, seed);
  const { device } = operator;
  const analyser = new PnaEmulator({
    device,
    rawDevice: raw(device),
    switchTerm,
    ports: Math.max(2, ports.length),
    range: RANGE,
    mostPoints: LIMITS.sweepPoints,
    seed,
  });
  analyser.settings.correction = corrected;
  const server = await serveOnSocket(analyser);
  return {
    connections: {
      analyser: { resource: parseResource(server.resource), channel: 1, ports, timeout: ANALYSER_TIMEOUT },
      boards: emulated.connections,
      recovery: DEFAULT_RECOVERY,
      operator,
    },
    stop: async () => {
      analyser.stop();
      await Promise.all([server.close(), emulated.stop()]);
    },
  };
}
