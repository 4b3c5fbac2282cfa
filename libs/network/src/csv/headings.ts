import { findEntry } from '../entry-names.js';

/** `size` is a magnitude that does not say whether it is in dB, and `angle` a phase that names no unit. */
export type Part = 'real' | 'imaginary' | 'level' | 'magnitude' | 'size' | 'degrees' | 'radians' | 'angle';

/** What a column holds. The ports count from 1, and are absent where the heading names no S-parameter. */
export type Column =
  | { readonly kind: 'frequency'; readonly unit: string }
  | { readonly kind: 'value'; readonly part: Part; readonly ports?: readonly [number, number] }
  | { readonly kind: 'other'; readonly ports?: readonly [number, number] };

const FREQUENCY = /^(?:data )?(?:f|freq|frequency|frequenz|stimulus)(?: in)?(?: ([kmg]?hz))?$/;
const SIZE = '(?:mag|magnitude|abs|amp|amplitude)';
const ANGLE = '(?:unwrapped )?(?:phase|ph|c?ang|angle|arg)';
/** A heading's words must all be known, so that "S11 impedance real" is not taken for an S-parameter. */
const PARTS = Object.entries({
  real: '(?:re|real)(?: part)?(?: u)?',
  imaginary: '(?:im|imag|imaginary)(?: part)?(?: u)?',
  level: `(?:(?:log ?)?${SIZE} )?db(?: ${SIZE})?|log ?${SIZE}|mlog`,
  magnitude: `lin(?:ear)?(?: ?${SIZE})?(?: u)?|${SIZE} (?:lin|linear|u)|mlin`,
  size: SIZE,
  degrees: `(?:${ANGLE} )?deg(?:rees?)?(?: deg)?`,
  radians: `(?:${ANGLE} )?rad(?:ians?)?(?: rad)?`,
  angle: ANGLE,
}).map(([part, words]) => [part as Part, new RegExp(`^(?:${words})$`)] as const);
const SECOND_PARTS: readonly Part[] = ['imaginary', 'degrees', 'radians', 'angle'];

/** `above` are the lines before the headings, where Anritsu lists its traces' parameters. */
export function readHeadings(headings: readonly string[], above: readonly string[]): Column[] {
  const listed =
    above
      .findLast((line) => /^\W*parameter\b/i.test(line))
      ?.match(/[^\s,;:"]+/g)
      ?.slice(1) ?? [];
  const columns: Column[] = [];
  for (const heading of headings) {
    const column = readHeading(heading, listed);
    const before = columns.at(-1);
    // In "S11 (dB),Phase (deg)" the second part goes with the first.
    const follows =
      column.kind === 'value' && !column.ports && before?.kind === 'value' && SECOND_PARTS.includes(column.part);
    columns.push(follows && !SECOND_PARTS.includes(before.part) ? { ...column, ports: before.ports } : column);
  }
  return columns;
}

function readHeading(heading: string, listed: readonly string[]): Column {
  const named = findEntry(heading);
  const numbered = named === undefined && listed.length > 0 ? /^(\D+)(\d+)(\.\w+)?$/.exec(heading) : null;
  const ports = (numbered ? findEntry(listed[Number(numbered[2]) - 1] ?? '') : named)?.ports;
  const rest = withoutNames(numbered ? numbered[1] + (numbered[3] ?? '') : (named?.rest ?? heading));
  const words = (rest.match(/\p{L}+/gu) ?? []).join(' ');
  const frequency = FREQUENCY.exec(words);
  if (frequency !== null) return { kind: 'frequency', unit: frequency[1] ?? '' };
  // A power, a percentage, or 10 log.
  const isDerived = /[\d%^*]/.test(rest);
  const [part] = PARTS.find(([, pattern]) => pattern.test(words)) ?? [];
  return part === undefined || isDerived || (numbered && !ports)
    ? { kind: 'other', ports }
    : { kind: 'value', part, ports };
}

/** In lower case, without the name of a trace, a channel or a variation. A memory trace keeps its name, and is passed over. */
function withoutNames(text: string): string {
  return text
    .toLowerCase()
    .replace(/^(re|im|db|mag|ang):(?!mem\d).*_ $/, '$1')
    .replace(/(trace|trc|tr|ch)\s?\d+| - \w+='.*/g, ' ')
    .replace('db20', 'db')
    .replace(/\|\s*\|/, ' abs ')
    .replace('°', ' deg ')
    .replace('∠', ' angle ');
}
