import { findEntry } from '../entry-names.js';

/** `size` is a magnitude that does not say whether it is in dB, and `angle` a phase that names no unit. */
export type Part = 'real' | 'imaginary' | 'level' | 'magnitude' | 'size' | 'degrees' | 'radians' | 'angle';

/** What a column holds. The ports count from 1, and are absent where the heading names no S-parameter. */
export type Column =
  | { readonly kind: 'frequency'; readonly unit: string }
  | { readonly kind: 'value'; readonly part: Part; readonly ports?: readonly [number, number] }
  | { readonly kind: 'other' };

const FREQUENCY = /^(?:data )?(?:f|freq|frequency|frequenz|stimulus)(?: in)?(?: ([kmg]?hz))?$/;
const SIZE = '(?:mag|magnitude|abs|amp|amplitude)';
const ANGLE = '(?:unwrapped )?(?:phase|ph|ang|angle|arg)';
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

/** `above` are the lines before the headings, where Anritsu lists its traces' parameters. */
export function readHeadings(headings: readonly string[], above: readonly string[]): Column[] {
  const listed =
    above
      .findLast((line) => /^\W*parameter\b/i.test(line))
      ?.match(/[^\s,;:"]+/g)
      ?.slice(1) ?? [];
  return headings.map((heading) => {
    const trace = /^\w+?(\d+)(\.\w+)?$/.exec(heading)?.[1];
    const named = findEntry(heading);
    const entry = named ?? (trace === undefined ? undefined : findEntry(listed[Number(trace) - 1] ?? ''));
    const words = wordsIn(named?.rest ?? heading);
    const frequency = FREQUENCY.exec(words);
    if (frequency !== null) return { kind: 'frequency', unit: frequency[1] ?? '' };
    const [part] = PARTS.find(([, pattern]) => pattern.test(words)) ?? [];
    if (part === undefined || (entry === undefined && listed.length > 0 && trace !== undefined))
      return { kind: 'other' };
    return { kind: 'value', part, ports: entry?.ports };
  });
}

/** In lower case, without the names of traces and channels. A memory trace keeps "mem", and so is not understood. */
function wordsIn(text: string): string {
  const plain = text
    .toLowerCase()
    .replace(/(trace|trc|tr|ch)\s?\d+/g, ' ')
    .replace(/\|\s*\|/, ' abs ')
    .replace('°', ' deg ')
    .replace('∠', ' angle ');
  return (plain.match(/\p{L}+/gu) ?? []).join(' ');
}
