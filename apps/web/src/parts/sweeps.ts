import type { FrequencyRange } from '#lib/bench';
import type { Series, TraceStyle } from '#lib/report';
import type { Sweep } from '#server';

export type Entry = readonly [row: number, column: number];

/** dB, of one point's matrix. */
export function levelOf(matrix: Sweep['s'][number], [row, column]: Entry): number {
  return 20 * Math.log10(Math.max(Math.hypot(...matrix[row][column]), 1e-10));
}

export function levelSeries(sweep: Sweep, entry: Entry, label: string, style: TraceStyle): Series {
  return { label, style, frequencies: sweep.frequencies, values: sweep.s.map((matrix) => levelOf(matrix, entry)) };
}

export function spanOf(...sweeps: Sweep[]): FrequencyRange {
  const ends = sweeps.flatMap(({ frequencies }) => [frequencies[0], frequencies[frequencies.length - 1]]);
  return { start: Math.min(...ends), stop: Math.max(...ends) };
}

/** Each two ports once, as in S21. */
export function pairsOf(ports: number): Entry[] {
  return Array.from({ length: ports }, (_, row) =>
    Array.from({ length: row }, (_, column): Entry => [row, column]),
  ).flat();
}

/** The styles of traces that are told apart by their legend. */
export function nthStyle(index: number): TraceStyle {
  return `colour-${index % 6} dash-${(index + Math.floor(index / 6)) % 3}`;
}

/** dB, in steps of 10. It reaches no lower than `deepest`. */
export function levelRange(series: readonly Series[], deepest: number): [number, number] {
  const levels = series.flatMap(({ values }) => values).filter((level) => level !== null);
  const [lowest, highest] = [levels.reduce((a, b) => Math.min(a, b), -20), levels.reduce((a, b) => Math.max(a, b), 0)];
  return [Math.max(deepest, 10 * Math.floor(lowest / 10)), Math.max(0, 5 * Math.ceil((highest - 0.1) / 5))];
}
