import { parseNumber, quote, wordsOf } from '#lib/core';
import { parseOptionLine, readsAsOptions, type OptionLine } from './option-line.js';
import type { Line, Source } from './source.js';

const KEYWORDS = [
  'Version',
  'Number of Ports',
  'Two-Port Data Order',
  'Number of Frequencies',
  'Number of Noise Frequencies',
  'Reference',
  'Matrix Format',
  'Mixed-Mode Order',
  'Begin Information',
  'End Information',
  'Network Data',
  'Noise Data',
  'End',
] as const;
export type KeywordName = (typeof KEYWORDS)[number];

const FORM = 'Touchstone data follows a line such as "# GHz S MA R 50", and a comment starts with "!".';

export interface Keyword {
  readonly line: Line;
  argument: string;
}

/** A file's lines sorted by their job. In version 1, noise lines are still among `network`. */
export interface Sections {
  readonly options: OptionLine;
  readonly keywords: ReadonlyMap<KeywordName, Keyword>;
  /** The comments ahead of the data, and the lines of an information block. */
  readonly comments: readonly string[];
  /** With the comment lines among them. */
  readonly network: readonly Line[];
  readonly noise: readonly Line[];
}

export function splitSections(source: Source): Sections {
  const keywords = new Map<KeywordName, Keyword>();
  const comments: string[] = [];
  const network: Line[] = [];
  const noise: Line[] = [];
  const titles: Line[] = [];
  let options: OptionLine | undefined;
  let current: KeywordName | undefined;

  let anyOptions: boolean | undefined;
  const hasOptionLine = (): boolean => (anyOptions ??= source.lines.some(({ content }) => readsAsOptions(content)));

  for (const line of source.lines) {
    const { content, comment } = line;
    if (current === 'Begin Information' && !/^\[\s*end[\s_]+information/i.test(content)) {
      comments.push(`${content} ${comment ?? ''}`.trim());
    } else if (content === '') {
      if (network.length === 0) comments.push((comment ?? '').trimEnd().replace(/^ /, ''));
      else (keywords.has('Noise Data') ? noise : network).push(line);
    } else if (current === 'End') {
      throw source.error(line, 'There is more after [End]. Remove it, or move [End] to the end.');
    } else if (options === undefined && content.startsWith('#') && !readsAsOptions(content) && hasOptionLine()) {
      comments.push(content.slice(1).trim());
      titles.push(line);
    } else if (content.startsWith('#')) {
      if (options === undefined) options = parseOptionLine(line, source);
      else if (content !== options.line.content)
        source.warn(line, 'Only the first option line counts; this one is ignored.');
    } else if (content.startsWith('[')) {
      current = addKeyword(line, keywords, source);
    } else if (network.length === 0 && current !== 'Reference' && isTitle(content, options === undefined)) {
      comments.push(content);
      titles.push(line);
    } else if (options === undefined) {
      throw source.error(line, `${quote(content)} comes before any option line. ${FORM}`);
    } else if (current === undefined || current === 'Network Data') {
      network.push(line);
    } else if (current === 'Noise Data') {
      noise.push(line);
    } else {
      const keyword = keywords.get(current);
      if (current !== 'Reference' || keyword === undefined)
        throw source.error(line, 'Data must follow [Network Data].');
      keyword.argument += ` ${content}`;
    }
  }
  if (current === 'Begin Information') throw source.error(keywords.get(current)?.line, '[End Information] is missing.');
  if (options === undefined && titles.length > 0) throw source.error(titles[0], `There is no option line. ${FORM}`);
  if (options === undefined || network.length === 0) {
    throw source.error(source.lines.at(-1), 'The file holds no network data.');
  }
  if (titles.length > 0) source.warn(titles[0], `${quote(titles[0].content)} is no data, and is read as a comment.`);
  const version = keywords.get('Version');
  if (version !== undefined && version.line.number > network[0].number) {
    throw source.error(version.line, '[Version] must come before the data.');
  }
  return { options, keywords, comments, network, noise };
}

/** Text that lacks its "!". After the option line it may hold no number, or a damaged point would pass for a title. */
function isTitle(content: string, isAboveOptions: boolean): boolean {
  const isText = (word: string): boolean => Number.isNaN(parseNumber(word));
  return isAboveOptions ? wordsOf(content).some(isText) : /^\p{L}/u.test(content) && wordsOf(content).every(isText);
}

function addKeyword(line: Line, keywords: Map<KeywordName, Keyword>, source: Source): KeywordName {
  const [, written = '', argument = ''] = /^\[([^\]]*)\](.*)$/.exec(line.content) ?? [];
  const letters = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');
  const name = KEYWORDS.find((keyword) => letters(keyword) === letters(written));
  if (name === undefined) throw source.error(line, `${quote(line.content)} is not a Touchstone keyword.`);
  if (name === 'Mixed-Mode Order') {
    throw source.error(
      line,
      'This is mixed-mode data, whose rows are differential and common modes and not ports. Export it single-ended.',
    );
  }
  if (name !== 'Version' && !keywords.has('Version'))
    throw source.error(line, `[${name}] needs a [Version] line before it.`);
  if (keywords.has(name)) throw source.error(line, `[${name}] is given twice.`);
  keywords.set(name, { line, argument: argument.trim() });
  return name;
}
