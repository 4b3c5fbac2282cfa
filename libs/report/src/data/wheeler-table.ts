import { WHEELER_BLANKS, withLossInFeed, type Comparison } from '#lib/comparison';
import { csvOf } from '../csv.js';

/** A row for each point of each capped port. Undefined when nothing was capped. */
export function wheelerTable({ states, design }: Comparison): string | undefined {
  const rows = states.flatMap(({ name, origin, wheeler = [] }) =>
    wheeler.flatMap(({ band, port, points }) =>
      points.map(({ frequency, efficiency, blank }) => [
        ...[name, band, design.ports[port].name, frequency],
        ...[efficiency, efficiency && withLossInFeed(efficiency), origin, blank && WHEELER_BLANKS[blank]],
      ]),
    ),
  );
  const heading = [
    'state',
    'band',
    'port',
    'frequency (Hz)',
    'radiation efficiency',
    'if all loss is in the feed',
    'source',
    'why blank',
  ];
  return rows.length === 0 ? undefined : csvOf([heading, ...rows]);
}
