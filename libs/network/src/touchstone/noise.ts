import type { NoisePoint } from '../network.js';
import { renormaliseReflection } from '../renormalisation.js';
import type { Layout } from './layout.js';
import { DEFAULT_RESISTANCE, type OptionLine } from './option-line.js';
import { nextFrequency, NOISE_LINE_NUMBERS } from './records.js';
import type { Line, Source } from './source.js';
import { fromPair } from './values.js';

export function readNoise(lines: readonly Line[], options: OptionLine, layout: Layout, source: Source): NoisePoint[] {
  // The reflection refers to the option line's R even where [Reference] overrides that for the network data.
  const optionResistance = options.resistances.at(0) ?? DEFAULT_RESISTANCE;
  const points: NoisePoint[] = [];
  for (const line of lines) {
    if (line.content === '') continue;
    if (layout.ports !== 2) throw source.error(line, 'Only a two-port can have noise data.');
    const numbers = source.numbers(line);
    if (numbers.length !== NOISE_LINE_NUMBERS || !numbers.every(Number.isFinite)) {
      throw source.error(
        line,
        `The noise data starts at line ${lines[0].number}, and each of its lines needs ${NOISE_LINE_NUMBERS} finite numbers.`,
      );
    }
    const [frequency, minimumNoiseFigure, size, angle, resistance] = numbers;
    points.push({
      frequency: nextFrequency(frequency, points, options, line, source),
      minimumNoiseFigure,
      optimumReflection: renormaliseReflection(fromPair('MA', size, angle), optionResistance, layout.resistances[0]),
      noiseResistance: layout.version.startsWith('1') ? resistance * optionResistance : resistance,
    });
  }
  return points;
}
