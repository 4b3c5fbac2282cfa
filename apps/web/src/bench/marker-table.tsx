import type { ReactNode } from 'react';
import { entryName } from '#lib/network';
import { fixed, frequencyText } from '#lib/report';
import type { Sweep } from '#server';
import { Table } from '../parts/controls.js';
import { levelOf, pairsOf } from '../parts/sweeps.js';

const MOST_MARKERS = 6;

export function nearestPoint({ frequencies }: Sweep, frequency: number): number {
  return frequencies.reduce(
    (best, each, point) => (Math.abs(each - frequency) < Math.abs(frequencies[best] - frequency) ? point : best),
    0,
  );
}

function impedanceText([re, im]: readonly [number, number], reference: number): string {
  const factor = reference / ((1 - re) ** 2 + im ** 2);
  return `${fixed(factor * (1 - re ** 2 - im ** 2), 1)} ${im < 0 ? '−' : '+'} j${fixed(Math.abs(2 * im * factor), 1)} Ω`;
}

interface Props {
  readonly sweep: Sweep;
  readonly ports: readonly string[];
  /** Markers sit on measured points, so nothing is interpolated. */
  readonly points: readonly number[];
  readonly origin: string;
  readonly onChange: (frequencies: number[]) => void;
}

export function MarkerTable({ sweep, ports, points, origin, onChange }: Props): ReactNode {
  const { frequencies, s, references } = sweep;
  const pairs = pairsOf(ports.length);
  const move = (next: readonly number[]): void => onChange(next.map((point) => frequencies[point]));
  const add = (
    <button disabled={points.length >= MOST_MARKERS} onClick={() => move([...points, frequencies.length >> 1])}>
      Add a marker
    </button>
  );
  return (
    <Table
      headings={[
        'Marker',
        'Frequency',
        ...ports.map((name) => (
          <>
            {name}
            <small>{origin.toLowerCase()}</small>
          </>
        )),
        ...pairs.map((pair) => `|${entryName(...pair)}|`),
        add,
      ]}
    >
      {points.map((point, at) => (
        <tr key={at}>
          <th>{at + 1}</th>
          <td>
            <input
              type="range"
              aria-label={`Marker ${at + 1}`}
              aria-valuetext={frequencyText(frequencies[point])}
              max={frequencies.length - 1}
              value={point}
              onChange={({ target }) => move(points.with(at, target.valueAsNumber))}
            />{' '}
            <output aria-live="off">{frequencyText(frequencies[point])}</output>
          </td>
          {ports.map((name, port) => (
            <td key={name}>
              {fixed(levelOf(s[point], [port, port]), 2)} dB, {impedanceText(s[point][port][port], references[port])}
            </td>
          ))}
          {pairs.map((pair) => (
            <td key={pair.join()}>{fixed(levelOf(s[point], pair), 2)} dB</td>
          ))}
          <td>
            <button aria-label={`Remove marker ${at + 1}`} onClick={() => move(points.toSpliced(at, 1))}>
              Remove
            </button>
          </td>
        </tr>
      ))}
    </Table>
  );
}
