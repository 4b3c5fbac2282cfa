import { InputError, refuseBeyond, withPlace, type Place, type YamlFile } from '#lib/core';
import { coverageFault, type Band, type FrequencyRange } from '../bands.js';
import { lteRanges } from '../lte-bands.js';
import type { PlanSource } from './plan-schema.js';

const MOST_RANGES = 1000;

/** The bands that the plan defines, then the LTE bands that its limits name directly. All lie within the sweep. */
export function resolveBands(source: YamlFile<PlanSource>, frequencies: readonly number[]): Band[] {
  const written = Object.values(source.value.bands).flat().length;
  refuseBeyond(MOST_RANGES, written, 'bands and ranges', source.placeOf(['bands']));
  const bands = new Map<string, Band>();
  const add = (name: string, ranges: readonly FrequencyRange[], place: Place): void => {
    const band = { name, ranges: ranges.toSorted((a, b) => a.start - b.start) };
    const fault = coverageFault(band, frequencies);
    if (fault !== undefined) throw new InputError(`Band "${name}" cannot be judged. ${fault}`, place);
    bands.set(name, band);
  };

  for (const name of source.keysOf(['bands'])) {
    const place = source.placeOf(['bands', name]);
    add(
      name,
      withPlace(place, () => [source.value.bands[name]].flat().flatMap(rangesOf)),
      place,
    );
  }
  source.value.limits.forEach((limit, index) => {
    limit.bands?.forEach((name, position) => {
      if (bands.has(name)) return;
      const place = source.placeOf(['limits', index, 'bands', position]);
      const ranges = withPlace(place, () => lteRanges(name));
      if (ranges !== undefined) add(name, ranges, place);
    });
  });
  return [...bands.values()];
}

function rangesOf(written: string | FrequencyRange): FrequencyRange[] {
  const ranges = typeof written === 'string' ? lteRanges(written) : [written];
  if (ranges !== undefined) return ranges;
  const forms = 'LTE 20, LTE 20 uplink or { start: 790 MHz, stop: 862 MHz }';
  throw new InputError(`${JSON.stringify(written)} is not a band. Write it as ${forms}.`);
}
