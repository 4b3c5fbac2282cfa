import { positionOf, settingFor, type Control, type Positions } from './switch-board.js';

export type Level = 0 | 1;

/** A switch or tuner that hangs on a board's pins or relays. Levels are in the order of `pins`. */
export interface PinControl extends Control<readonly Level[]> {
  /** Any code word is harmless to a tuner, but levels outside a truth table are forbidden. */
  readonly kind: 'truthTable' | 'codes';
  readonly pins: readonly number[];
  /** Levels that select no position, but that a change may pass through. */
  readonly between?: readonly (readonly Level[])[];
}

/** Level by pin. */
export type PinLevels = ReadonlyMap<number, Level>;

/** Numbers the groups of pins that a board sets with one command. */
export type Grouping = (pin: number) => number;

export const PINS_PER_PORT = 8;

/** Firmata writes eight pins at once. */
export function portOf(pin: number): number {
  return Math.floor(pin / PINS_PER_PORT);
}

/** The levels of all pins. A control that `positions` does not name is in its safe state. */
export function levelsFor(controls: readonly PinControl[], positions: Positions): PinLevels {
  return new Map(controls.flatMap((control) => [...byPin(control, settingFor(control, positions))]));
}

/** The position that these levels select, if any. A floating pin's level is undefined. */
export function positionAt(control: PinControl, levelOf: (pin: number) => Level | undefined): string | undefined {
  const levels = control.pins.map(levelOf);
  return levels.every((level) => level !== undefined) ? positionOf(control, levels) : undefined;
}

export interface GroupWrite {
  readonly group: number;
  /** Of all pins, after this write. */
  readonly levels: PinLevels;
}

/**
 * The writes that lead from one set of levels to another. The lines of a control within one group change in one
 * write. A truth table across groups breaks before it makes.
 */
export function groupWrites(
  controls: readonly PinControl[],
  from: PinLevels,
  to: PinLevels,
  groupOf: Grouping,
): GroupWrite[] {
  const breaking = controls.flatMap((control) => {
    if (!isTableAcrossGroups(control, groupOf)) return [];
    const level = firstLevelOf(control, groupOf);
    return control.pins.filter((pin) => to.get(pin) === level);
  });
  return writesWith(breaking, from, to, groupOf);
}

/** Forbidden levels that some change of position must pass through, whether lines are lowered or raised first. */
export function forbiddenPassage(control: PinControl, groupOf: Grouping): Level[] | undefined {
  if (!isTableAcrossGroups(control, groupOf) || passageWith(control, 1, groupOf) === undefined) return undefined;
  return passageWith(control, 0, groupOf);
}

/** Finding it takes every pair of rows, and a control is on one board only. */
const firstLevels = new WeakMap<PinControl, Level>();

/** The lines that go to this level move first. */
function firstLevelOf(control: PinControl, groupOf: Grouping): Level {
  const level = firstLevels.get(control) ?? (passageWith(control, 0, groupOf) === undefined ? 0 : 1);
  firstLevels.set(control, level);
  return level;
}

function writesWith(first: readonly number[], from: PinLevels, to: PinLevels, groupOf: Grouping): GroupWrite[] {
  const levels = new Map(from);
  const changing = [...to.keys()].filter((pin) => from.get(pin) !== to.get(pin));
  const turns = [changing.filter((pin) => first.includes(pin)), changing.filter((pin) => !first.includes(pin))];
  return turns.flatMap((pins) =>
    [...new Set(pins.map(groupOf))]
      .sort((a, b) => a - b)
      .map((group) => {
        for (const pin of pins) if (groupOf(pin) === group) levels.set(pin, to.get(pin) ?? 0);
        return { group, levels: new Map(levels) };
      }),
  );
}

/** The first forbidden levels on the way, when the lines that go to `level` move first. */
function passageWith(control: PinControl, level: Level, groupOf: Grouping): Level[] | undefined {
  const rows = [...control.positions.values(), control.safe].map((row) => byPin(control, row));
  const allowed = new Set([...control.positions.values(), control.safe, ...(control.between ?? [])].map(String));
  for (const to of rows) {
    const first = control.pins.filter((pin) => to.get(pin) === level);
    for (const { levels } of rows.flatMap((from) => writesWith(first, from, to, groupOf))) {
      const row = control.pins.map((pin) => levels.get(pin) ?? 0);
      if (!allowed.has(String(row))) return row;
    }
  }
  return undefined;
}

export function isTableAcrossGroups({ kind, pins }: PinControl, groupOf: Grouping): boolean {
  return kind === 'truthTable' && new Set(pins.map(groupOf)).size > 1;
}

function byPin({ pins }: PinControl, levels: readonly Level[]): PinLevels {
  return new Map(pins.map((pin, line) => [pin, levels[line]]));
}
