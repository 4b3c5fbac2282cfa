import { checkLastNumber, LINES_COMPARED, wordsOf } from '#lib/core';
import { statedCount } from './layout.js';
import type { Sections } from './sections.js';
import type { Line, Source } from './source.js';

/** Version 2 states its counts, which reveal a file cut between two points. */
export function checkCounts(points: number, noisePoints: number, sections: Sections, source: Source): void {
  const { keywords } = sections;
  if (!keywords.has('Version')) return;
  for (const [name, count] of [
    ['Number of Frequencies', points],
    ['Number of Noise Frequencies', noisePoints],
  ] as const) {
    const stated = statedCount(name, sections, source);
    if (stated === undefined && count > 0 && !keywords.has('End')) {
      source.warn(keywords.get('Version')?.line, `[${name}] and [End] are both missing, so the file may be cut off.`);
    } else if (stated !== undefined && stated !== count) {
      const question = count < stated ? ' Is the file cut off?' : '';
      throw source.error(keywords.get(name)?.line, `[${name}] is ${stated}, but the file holds ${count}.${question}`);
    }
  }
}

/** `lastLines` are the final lines of each point. */
export function checkEnding(lastLines: readonly Line[], source: Source): void {
  const line = source.unterminated;
  if (line === undefined || line !== lastLines.at(-1)) return;
  const lastWords = lastLines.slice(-LINES_COMPARED).map(({ content }) => wordsOf(content).at(-1) ?? '');
  checkLastNumber(lastWords, source.placeOf(line), source.onWarning);
}
