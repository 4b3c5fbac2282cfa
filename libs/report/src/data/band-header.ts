import { createHash } from 'node:crypto';
import { BAND_TABLE_VERSION, codeOf, type BandTable } from './band-table.js';

/** All but letters, digits and a few signs are octal escapes, so that no name can end the string or make a trigraph. */
function stringLiteral(text: string): string {
  const bytes = [...Buffer.from(text)].map((byte) =>
    /[\w .,+-]/.test(String.fromCharCode(byte)) ? String.fromCharCode(byte) : `\\${byte.toString(8).padStart(3, '0')}`,
  );
  return `"${bytes.join('')}"`;
}

/** C99, with a row for each range of each band. */
export function bandTableHeader(table: BandTable): string {
  const { design, bands, emulated, measuredAt } = table;
  const prefix = `modalbench_${design.name.replace(/[^A-Za-z0-9]+/g, '_').toLowerCase()}`;
  const upper = prefix.toUpperCase();
  // Two names may give one prefix. With both headers included, the compiler must object, and not pass over the second.
  const guard = `${upper}_BANDS_${createHash('sha256').update(`${emulated} ${design.name}`).digest('hex').slice(0, 8).toUpperCase()}_H`;
  const rows = bands.flatMap(({ band, ports, state, levelAgain, confirmed }) =>
    band.ranges.map(({ start, stop }) => {
      const positions = design.controls.map(({ name, positions: all }) => all.indexOf(state.positions.get(name) ?? ''));
      const codes = design.controls.map(({ name }) => codeOf(table, name, state.positions.get(name)) ?? -1);
      const mask = ports.reduce((bits, port) => bits + 2 ** port, 0);
      const fields = [
        stringLiteral(band.name),
        `${Math.round(start / 1e3)}u`,
        `${Math.round(stop / 1e3)}u`,
        `0x${mask.toString(16)}u`,
        `{${positions.join(', ')}}`,
        `{${codes.join(', ')}}`,
      ];
      return `  {${fields.join(', ')}}, /* ${levelAgain.toFixed(1)} dB${confirmed ? '' : ', NOT CONFIRMED'} */`;
    }),
  );
  return `/* Written by modalbench tune, ${measuredAt}.${emulated ? ' EMULATED: it describes no real antenna.' : ''} */
#ifndef ${guard}
#define ${guard}

#include <stdint.h>

#define ${upper}_FORMAT_VERSION ${BAND_TABLE_VERSION}
#define ${upper}_CONTROLS ${design.controls.length}
#define ${upper}_ROWS ${rows.length}

typedef struct {
  const char *band;
  uint32_t start_khz, stop_khz;
  uint32_t ports; /* Those that the row is best for. Bit 0 is the first. */
  uint16_t positions[${upper}_CONTROLS]; /* Counted from 0, in the design's order. */
  int64_t codes[${upper}_CONTROLS]; /* What the board puts out, or -1 if that is no number. */
} ${prefix}_band;

static const char *const ${prefix}_controls[${upper}_CONTROLS] = {${design.controls.map(({ name }) => stringLiteral(name)).join(', ')}};

static const ${prefix}_band ${prefix}_bands[${upper}_ROWS] = {
${rows.join('\n')}
};

#endif
`;
}
