import type { Board } from '#lib/bench';
import type { TunedBand } from '#lib/comparison';
import type { Design } from '#lib/design';

const BAND_TABLE_FORMAT = 'modalbench-band-table';
export const BAND_TABLE_VERSION = 1;
const LONGEST_NAME = 60;

/** What `tune` found, and where. */
export interface BandTable {
  readonly design: Pick<Design, 'name' | 'ports' | 'controls'>;
  readonly boards: readonly Board[];
  readonly bands: readonly TunedBand[];
  readonly emulated: boolean;
  /** ISO 8601 */
  readonly measuredAt: string;
}

/** What the board puts out for a position, if that is a number: a serial word, a throw, or the pins' levels with the first as bit 0. */
export function codeOf({ boards }: BandTable, control: string, position: string | undefined): number | null {
  const wired = boards.flatMap(
    ({ description }): readonly { name: string; positions: ReadonlyMap<string, unknown> }[] => description.controls,
  );
  const setting = wired.find(({ name }) => name === control)?.positions.get(position ?? '');
  if (Array.isArray(setting)) return (setting as number[]).reduce((code, level, line) => code + level * 2 ** line, 0);
  return typeof setting === 'number' ? setting : null;
}

/** Of its files, without their endings. An emulated table must never replace a measured one. */
export function bandTableName({ design, emulated }: BandTable): string {
  // A command would take a name that begins with a dash for an option.
  const name = design.name
    .slice(0, LONGEST_NAME)
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-/, '');
  return `${name || 'design'}-bands${emulated ? '-emulated' : ''}`;
}

export function bandTableDocument(table: BandTable): object {
  const { design, bands, emulated, measuredAt } = table;
  return {
    format: BAND_TABLE_FORMAT,
    version: BAND_TABLE_VERSION,
    design: design.name,
    emulated,
    measuredAt,
    bands: bands.map(({ band, ports, state, level, levelAgain, confirmed, settled, outcome }) => ({
      band: band.name,
      ranges: band.ranges,
      ports: ports.map((port) => design.ports[port].name),
      state: state.name,
      positions: Object.fromEntries(state.positions),
      codes: Object.fromEntries(
        design.controls.map(({ name }) => [name, codeOf(table, name, state.positions.get(name))]),
      ),
      level,
      levelAgain,
      confirmed,
      settled,
      outcome,
    })),
  };
}
