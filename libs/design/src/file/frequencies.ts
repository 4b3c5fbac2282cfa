import { formatQuantity, type YamlPath } from '#lib/core';
import { linearGrid } from '#lib/numerics';
import { refuse, type Source } from './source.js';

/** Hz. Anything lower has lost its prefix, and anything higher has one too many. */
const [LOWEST, HIGHEST] = [1e4, 1e16];

export function readFrequencies(source: Source): number[] {
  const { frequencies: data } = source.value;
  const check = (frequency: number, path: YamlPath): void => {
    if (frequency >= LOWEST && frequency <= HIGHEST) return;
    const question =
      frequency < LOWEST ? 'Is its prefix missing, as in 2.4 GHz?' : 'Has it both an exponent and a prefix?';
    refuse(source, path, `This frequency is ${formatQuantity(frequency, 'Hz')}. ${question}`);
  };
  if (Array.isArray(data)) data.forEach((frequency, point) => check(frequency, ['frequencies', point]));
  else {
    for (const end of ['start', 'stop'] as const) check(data[end], ['frequencies', end]);
    if (data.points === 1 && data.stop !== data.start)
      refuse(source, ['frequencies', 'stop'], 'With one point, start and stop must be equal.');
    if (data.points > 1 && data.stop <= data.start)
      refuse(source, ['frequencies', 'stop'], 'The stop frequency must be above the start.');
  }
  const frequencies = Array.isArray(data) ? data : linearGrid(data.start, data.stop, data.points);
  const fall = frequencies.findIndex((frequency, point) => point > 0 && frequency <= frequencies[point - 1]);
  if (fall !== -1) refuse(source, ['frequencies', fall], 'The frequencies must rise, and none may repeat.');
  return frequencies;
}
