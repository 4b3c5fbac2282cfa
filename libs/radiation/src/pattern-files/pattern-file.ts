import { formatQuantity, InputError, linesOf, type TextLine, type Warn } from '#lib/core';
import type { SampledPattern } from '../sampled/sampled-pattern.js';
import { parseCstAscii } from './cst-ascii.js';
import { parseCstSource } from './cst-source.js';
import { parseCsv } from './csv.js';
import { parseFeko } from './feko.js';
import { parseHfss } from './hfss.js';
import { requireWholeEnding } from './rows.js';

const MOST_TITLE_LINES = 20;
/** How each format starts. Text above that is a title. */
const FIRST_LINES: Record<string, RegExp> = {
  ffe: /^(#|\*\*)/,
  ffs: /^(\/\/|\d[.,]\d$)/,
  ffd: /^(-?[\d.,]+[\s;]+){2}\d+$/,
  cst: /^(?=[^,;]*$)[^[]+\[.*Abs\(/i,
};

/** Every pattern of a Feko, CST, HFSS or CSV file. The format is told by the name's ending, or else by the first lines. */
export function parsePatternFile(text: string, file: string, warn?: Warn): SampledPattern[] {
  const lines = linesOf(text, file);
  if (lines.length === 0) throw new InputError('The file is empty.', { file });
  const patterns = parseAs(/\.(ff[esd])$/i.exec(file)?.[1].toLowerCase() ?? formatOf(lines), text, lines, warn);
  const seen = new Set<string>();
  for (const { name, frequency = 0, place } of patterns) {
    const key = `${frequency} ${name}`;
    if (seen.has(key)) throw new InputError(`${formatQuantity(frequency, 'Hz')} comes a second time.`, place);
    seen.add(key);
  }
  return patterns;
}

function formatOf(lines: readonly TextLine[]): string {
  const top = lines.slice(0, MOST_TITLE_LINES).map(({ text }) => text);
  if (top.some((text) => /^#(#File Type|No\. of \w+ Samples):/i.test(text))) return 'ffe';
  if (top.some((text) => text.startsWith('//')) && top.some((text) => /^(farfield|multipoles)$/i.test(text)))
    return 'ffs';
  if (top.some((text) => FIRST_LINES.cst.test(text))) return 'cst';
  const ranges = top.filter((text) => FIRST_LINES.ffd.test(text));
  return ranges.length === 2 && top[top.indexOf(ranges[0]) + 1] === ranges[1] ? 'ffd' : 'csv';
}

function parseAs(format: string, text: string, all: readonly TextLine[], warn?: Warn): SampledPattern[] {
  if (format === 'csv') return parseCsv(text, all, warn);
  const first = all.slice(0, MOST_TITLE_LINES).findIndex((line) => FIRST_LINES[format].test(line.text));
  const isTitle = first > 0 && all.slice(0, first).every((line) => /\p{L}{2}/u.test(line.text));
  const lines = isTitle ? all.slice(first) : all;
  requireWholeEnding(text, lines, warn);
  if (format === 'ffe') return parseFeko(lines);
  if (format === 'cst') return parseCstAscii(lines);
  return format === 'ffs' ? parseCstSource(lines) : parseHfss(lines);
}
