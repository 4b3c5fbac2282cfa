import { InputError, refuseBeyond, type Place } from '#lib/core';
import {
  forbiddenPassage,
  isTableAcrossGroups,
  type Grouping,
  type Level,
  type PinControl,
  type WordControl,
} from '#lib/instruments';
import type { BoardSource, PinControlSource } from './board-schema.js';
import { refuseKeys, resolvePositions, safeSetting, type ControlSite, type Owners } from './control-checks.js';

export interface PinBoard {
  readonly owners: Owners;
  readonly groupOf: Grouping;
  /** How to get a truth table's pins to change together on this board. */
  readonly advice: string;
}

/** Of a truth table that takes several writes, whose check goes through every pair of rows. */
const MOST_ROWS = 256;

type FirmataControlSource = BoardSource<'firmata'>['controls'][string];

/** The levels of a code word, the least significant bit first. */
export function bitsOf(code: number, lines: number): Level[] {
  return Array.from({ length: lines }, (_, line) => ((code >> line) & 1 ? 1 : 0));
}

export function resolvePinControl(site: ControlSite, source: PinControlSource, board: PinBoard): PinControl {
  const { name, at } = site;
  const { pins, truthTable, codes, safe } = source;
  if (pins === undefined) throw new InputError(`"${name}" needs its pins.`, at());
  if ((truthTable === undefined) === (codes === undefined)) {
    throw new InputError(`"${name}" needs either a truthTable or codes.`, at());
  }
  pins.forEach((pin, line) => board.owners.claim(`Pin ${pin}`, name, at('pins', line)));
  const kind = truthTable === undefined ? 'codes' : 'truthTable';
  const levelsOf = (entry: number | readonly Level[], place: Place): readonly Level[] => {
    if (typeof entry === 'number' && entry < 2 ** pins.length) return bitsOf(entry, pins.length);
    if (typeof entry !== 'number' && entry.length === pins.length) return entry;
    throw new InputError(`${JSON.stringify(entry)} does not fit the ${pins.length} pins of "${name}".`, place);
  };

  const positions = resolvePositions(site, kind, truthTable ?? codes ?? {}, 'levels', levelsOf);
  const control: PinControl = {
    name,
    kind,
    pins,
    positions,
    safe: typeof safe === 'string' ? safeSetting(site, positions, safe) : levelsOf(safe, at('safe')),
    between: source.between?.map((row, index) => levelsOf(row, at('between', index))),
  };
  if (isTableAcrossGroups(control, board.groupOf)) {
    refuseBeyond(MOST_ROWS, positions.size, 'rows in a truth table whose pins cannot change in one write', at(kind));
  }
  const passage = forbiddenPassage(control, board.groupOf)?.join(', ');
  if (passage === undefined) return control;
  throw new InputError(
    `The pins of "${name}" cannot change in one write, so it would pass through [${passage}], which is not in its ` +
      `truth table. ${board.advice} If those levels do no harm, add "between: [[${passage}]]".`,
    at('pins'),
  );
}

export function resolveWordControl(
  site: ControlSite,
  source: FirmataControlSource,
  word: NonNullable<FirmataControlSource['word']>,
  owners: Owners,
): WordControl {
  const { name, at } = site;
  refuseKeys(site, source, ['pins', 'truthTable', 'between'], 'word');
  if (source.codes === undefined) throw new InputError(`"${name}" needs codes.`, at());
  owners.claim(`Pin ${word.data}`, name, at('word', 'data'), 'data');
  owners.claim(`Pin ${word.clock}`, name, at('word', 'clock'), 'clock');
  owners.claim(`Pin ${word.enable}`, name, at('word', 'enable'));
  const positions = resolvePositions(site, 'codes', source.codes, 'code', (code, place) => {
    if (code < 2 ** word.bits) return code;
    throw new InputError(`${code} does not fit the ${word.bits} bits of "${name}".`, place);
  });
  const enableLevel = word.enableLevel === 'high' ? 1 : 0;
  return { ...word, name, kind: 'serialWord', enableLevel, positions, safe: safeSetting(site, positions, source.safe) };
}
