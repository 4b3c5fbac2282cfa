import { errorAt, InputError, type TextLine } from '#lib/core';
import type { GainKind, SampledPattern } from '../sampled/sampled-pattern.js';
import { requireGrid } from './grid.js';
import { checkedCount, checkedFrequency, fieldFrom, numbersOn, positionUnlessZero, requireAxis } from './rows.js';

interface Block {
  readonly start: TextLine;
  /** By the key in lower case; each line's text is the value. */
  readonly keys: Map<string, TextLine>;
  columns?: string[];
  readonly rows: TextLine[];
}

const FIELD_COLUMNS = ['Theta', 'Phi', 'Re(Etheta)', 'Im(Etheta)', 'Re(Ephi)', 'Im(Ephi)'];
const GAIN_COLUMNS: readonly (readonly [RegExp, GainKind])[] = [
  [/^directivity\(total\)$/, 'directivity'],
  [/^gain\(total\)$/, 'gain'],
  [/^reali[sz]ed ?gain\(total\)$/, 'realised gain'],
];

/** Feko .ffe: a block for each request and frequency. */
export function parseFeko(lines: readonly TextLine[]): SampledPattern[] {
  const blocks = blocksOf(lines);
  if (blocks.length === 0) throw new InputError('The file has no far-field block.', { file: lines[0].file });
  const valueOf = (block: Block, key: string): string | undefined => block.keys.get(key)?.text;
  const configurations = new Set(blocks.map((block) => valueOf(block, 'configuration name')));
  const seen = new Map<string, number>();
  return blocks.map((block) => {
    const pattern = patternOf(block);
    const name = [
      configurations.size > 1 ? valueOf(block, 'configuration name') : undefined,
      valueOf(block, 'request name') ?? 'request',
      valueOf(block, 'characteristic mode index'),
    ]
      .filter((part) => part !== undefined)
      .join('/');
    const key = `${pattern.frequency} ${name}`;
    const repeat = (seen.get(key) ?? 0) + 1;
    seen.set(key, repeat);
    return { ...pattern, name: repeat === 1 ? name : `${name}_${repeat}` };
  });
}

function blocksOf(lines: readonly TextLine[]): Block[] {
  const blocks: Block[] = [];
  for (const line of lines) {
    const type = /^##\s*File Type\s*:\s*(.*)/i.exec(line.text)?.[1];
    if (type !== undefined && !/^far ?field/i.test(type))
      throw errorAt(line, `The file holds "${type}", not a far field.`);
    if (/^(##|\*\*)/.test(line.text)) continue;
    let block = blocks.at(-1);
    if (!line.text.startsWith('#')) {
      if (block === undefined) throw errorAt(line, 'Expected a header line such as "#Frequency: 2.4E+09" here.');
      block.rows.push(line);
      continue;
    }
    const entry = /^#\s*([^:"]+):\s*(.*)$/.exec(line.text);
    if (block === undefined || block.rows.length > 0 || (entry !== null && block.columns !== undefined))
      blocks.push((block = { start: line, keys: new Map(), rows: [] }));
    if (entry !== null) block.keys.set(entry[1].trim().toLowerCase(), { ...line, text: entry[2] });
    else if (line.text.includes('"'))
      block.columns ??= [...line.text.matchAll(/"([^"]*)"/g)].map(([, name]) => name.trim().toLowerCase());
  }
  return blocks;
}

function patternOf({ start, keys, columns, rows }: Block): SampledPattern {
  const required = (key: string): [number, TextLine] => {
    const line = keys.get(key.toLowerCase());
    if (line === undefined) throw errorAt(start, `The block has no "#${key}:" line.`);
    return [numbersOn(line, 1, `the value of "${key}"`)[0], line];
  };
  const vectorOn = (line: TextLine): number[] =>
    numbersOn({ ...line, text: line.text.replace(/[(),]/g, ' ').trim() }, 3, 'a point (x, y, z)');

  const system = keys.get('coordinate system');
  if (system !== undefined && system.text.toLowerCase() !== 'spherical')
    throw errorAt(system, `The coordinate system is ${system.text}. Only Spherical is read.`);
  const type = keys.get('result type');
  if (/rcs/i.test(`${type?.text} ${columns?.join()}`))
    throw errorAt(type ?? start, 'This is a radar cross section (RCS), not an antenna pattern.');
  const [origin, uVector, vVector] = ['origin', 'u-vector', 'v-vector'].map(
    (key) => keys.get(key) ?? keys.get(key.replace('-', '')),
  );
  if (uVector !== undefined) requireAxis(vectorOn(uVector), [1, 0, 0], uVector);
  if (vVector !== undefined) requireAxis(vectorOn(vVector), [0, 1, 0], vVector);

  const frequency = checkedFrequency(...required('Frequency'));
  const counts = ['Theta', 'Phi'].map((angle) => checkedCount(...required(`No. of ${angle} Samples`), angle));
  if (columns === undefined) throw errorAt(start, 'The block has no line of column names.');
  const indices = FIELD_COLUMNS.map((name) => {
    if (!columns.includes(name.toLowerCase())) throw errorAt(start, `The block has no column "${name}".`);
    return columns.indexOf(name.toLowerCase());
  });
  const gain = GAIN_COLUMNS.map(([name, kind]) => ({ kind, index: columns.findIndex((each) => name.test(each)) })).find(
    ({ index }) => index >= 0,
  );
  if (rows.length !== counts[0] * counts[1]) {
    const cause = rows.length < counts[0] * counts[1] ? ': it is cut short' : '';
    throw errorAt(
      rows.at(-1) ?? start,
      `The block from line ${start.line} has ${rows.length} rows instead of ${counts.join(' × ')}${cause}.`,
    );
  }

  const points = rows.map((row) => {
    const values = numbersOn(row, columns.length, 'one for each named column');
    const [theta, phi, ...parts] = indices.map((index) => values[index]);
    return { line: row.line, theta, phi, field: fieldFrom(parts), gain: gain && 10 ** (values[gain.index] / 10) };
  });
  requireGrid(points, start, counts);
  return {
    place: { file: start.file, line: start.line },
    frequency,
    position: origin && positionUnlessZero(vectorOn(origin)),
    points,
    inVolts: true,
    gainKind: gain?.kind,
  };
}
