import { Injectable } from '@nestjs/common';
import { checkPositions, loadBenchBoards, loadPlan, outputsFor, setSwitches } from '#lib/bench';
import type { BenchDemand, BoardConnection, BoardRecord, ControlOutput, SwitchOptions } from '#lib/bench';
import { InputError, RunError, suggest } from '#lib/core';
import { loadDesign, type Design } from '#lib/design';
import { startVirtualBoards } from '#lib/emulator';
import type { Positions } from '#lib/instruments';

export interface SwitchRequest extends Omit<SwitchOptions, 'onSet'> {
  readonly benchFile: string;
  /** A state of the design in one of the two files, and CONTROL=POSITION over it. Other controls go to their safe state. */
  readonly settings: readonly string[];
  readonly designFile?: string;
  readonly planFile?: string;
  readonly onSet: (result: SwitchResult) => void;
}

export interface SwitchResult {
  readonly state?: string;
  readonly emulated: boolean;
  readonly outputs: readonly ControlOutput[];
  readonly boards: readonly BoardRecord[];
  /** The boards on serial ports that opening, and perhaps closing, the port may restart. */
  readonly mayRestart: readonly string[];
}

@Injectable()
export class SwitchService {
  async set(request: SwitchRequest): Promise<void> {
    const design = await designOf(request);
    const { state, moves } = parseSettings(request.settings, design);
    const demand = state === undefined ? undefined : demandOf(state, design);
    const bench = await loadBenchBoards(request.benchFile, demand, request.warn);
    if (bench.boards.length === 0) throw new InputError('The bench has no board to set.', { file: request.benchFile });
    checkPositions(bench.boards, moves);
    const positions = new Map([...(demand?.states[0].positions ?? []), ...moves]);
    const emulated = bench.kind === 'virtual';

    const set = (connections: readonly BoardConnection[]): Promise<void> => {
      const mayRestart = emulated ? [] : connections.filter(isRestartedByItsPort).map(({ name }) => name);
      const onSet = (boards: readonly BoardRecord[]): void =>
        request.onSet({ state, emulated, boards, mayRestart, outputs: outputsFor(connections, positions) });
      return setSwitches(connections, positions, { ...request, onSet }).catch((error: unknown) => {
        throw request.signal.aborted ? new RunError('Interrupted before the state was set.', { cause: error }) : error;
      });
    };
    if (bench.kind === 'hardware') return set(bench.boards);
    const virtual = await startVirtualBoards(bench.boards);
    await set(virtual.connections).finally(() => virtual.stop());
  }
}

async function designOf({ designFile, planFile, warn }: SwitchRequest): Promise<Design | undefined> {
  if (designFile !== undefined) return loadDesign(designFile, { warn });
  return planFile === undefined ? undefined : (await loadPlan(planFile, warn)).design;
}

/** The name of a state may hold an equals sign too, as in C=1pF. */
function parseSettings(settings: readonly string[], design?: Design): { state?: string; moves: Positions } {
  const isState = (setting: string): boolean =>
    !setting.includes('=') || (design?.states.some(({ name }) => name === setting) ?? false);
  const [state, second] = settings.filter(isState);
  if (second !== undefined) throw new InputError(`Give one state, not "${state}" and "${second}".`);
  const moves = new Map<string, string>();
  for (const setting of settings.filter((each) => each !== state)) {
    const [control, ...position] = setting.split('=');
    if (moves.has(control)) throw new InputError(`"${control}" is given twice.`);
    moves.set(control, position.join('='));
  }
  return { state, moves };
}

function demandOf(state: string, design: Design | undefined): BenchDemand {
  if (design === undefined) {
    throw new InputError(`To set the state "${state}", give --design or --plan. Or write CONTROL=POSITION.`);
  }
  const states = design.states.filter(({ name }) => name === state);
  if (states.length > 0) return { design, states };
  const known = design.states.map(({ name }) => name);
  throw new InputError(`The design has no state "${state}". ${suggest(state, known)}`, { file: design.file });
}

function isRestartedByItsPort({ address, description }: BoardConnection): boolean {
  if (address.kind !== 'serial') return false;
  return description.driver === 'firmata' || (description.driver === 'serial' && !description.protocol.bytes);
}
