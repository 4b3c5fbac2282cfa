import { scaleLinear } from 'd3-scale';
import type { Band, FrequencyRange } from '#lib/bench';
import { markup, type Markup } from '../markup.js';
import { drawAxes, frequencyScale, type Scale } from './axes.js';
import { drawRuns, figure, type LegendEntry, type TraceStyle } from './series.js';
import { thinByColumn } from './thinning.js';

export interface Series {
  readonly label: string;
  readonly style: TraceStyle;
  /** Hz */
  readonly frequencies: readonly number[];
  /** A null or NaN is a gap. */
  readonly values: readonly (number | null)[];
}

export interface LimitLine extends FrequencyRange {
  readonly level: number;
}

export interface FrequencyChart {
  readonly title: string;
  readonly span: FrequencyRange;
  readonly valueLabel: string;
  readonly valueRange: readonly [number, number];
  readonly series: readonly Series[];
  readonly bands: readonly Band[];
  readonly limits?: readonly LimitLine[];
  /** Hz. They are numbered from 1. */
  readonly markers?: readonly number[];
  readonly note?: string;
}

const [WIDTH, HEIGHT] = [420, 260];
const [LEFT, TOP] = [52, 18];
const [PLOT_WIDTH, PLOT_HEIGHT] = [WIDTH - LEFT - 16, HEIGHT - TOP - 40];
/** Pixels, for a letter of a label. A CJK character takes two. */
const LETTER_WIDTH = 7;
/** Pixels. The limit of a narrower band would be a dot. */
const SHORTEST_LIMIT = 8;
/** Broken lines go over solid ones, so that both show where they agree. */
const DRAWING_ORDER: readonly TraceStyle[] = [
  'measured second',
  'measured',
  'simulated second',
  'simulated',
  'inferred second',
  'inferred',
];

export function frequencyChart(chart: FrequencyChart): Markup {
  const x = frequencyScale(chart.span, PLOT_WIDTH);
  const y = scaleLinear(chart.valueRange, [PLOT_HEIGHT, 0]);
  const limits = chart.limits ?? [];
  const shading = chart.bands
    .flatMap(({ ranges }) => ranges)
    .map(
      (range) =>
        markup`<rect class="band" x="${x(range.start)}" width="${x(range.stop) - x(range.start)}" height="${PLOT_HEIGHT}"/>`,
    );
  const limitLines = limits.map(({ start, stop, level }) => {
    const widening = Math.max(0, SHORTEST_LIMIT - (x(stop) - x(start))) / 2;
    return markup`<path class="trace limit" d="M${x(start) - widening},${y(level)}H${x(stop) + widening}"/>`;
  });
  const traces = chart.series
    .toSorted((a, b) => DRAWING_ORDER.indexOf(a.style) - DRAWING_ORDER.indexOf(b.style))
    .map((series) => drawSeries(series, x, y));
  const markers = (chart.markers ?? []).map(
    (frequency, at) =>
      markup`<path class="cursor" d="M${x(frequency)},0V${PLOT_HEIGHT}"/><text x="${x(frequency) + (x(frequency) > PLOT_WIDTH - 16 ? -8 : 8)}" y="${PLOT_HEIGHT - 6}">${at + 1}</text>`,
  );
  const axes = drawAxes(x, y, {
    size: [PLOT_WIDTH, PLOT_HEIGHT],
    margin: LEFT,
    frequencyTicks: x.ticks(6),
    valueTicks: y.ticks(5),
    valueLabel: chart.valueLabel,
  });
  // An inner svg element clips what leaves the plot.
  const drawing = markup`<g transform="translate(${LEFT},${TOP})">${axes}${bandNames(chart.bands, x)}
    <svg width="${PLOT_WIDTH}" height="${PLOT_HEIGHT}">${shading}${traces}${limitLines}${markers}</svg></g>`;
  const legend: LegendEntry[] = [
    ...chart.series,
    ...(limits.length > 0 ? [{ label: 'Limit', style: 'limit' } as const] : []),
  ];
  return figure(chart.title, [WIDTH, HEIGHT], drawing, legend, chart.note);
}

function drawSeries({ frequencies, values, style }: Series, x: Scale, y: Scale): Markup {
  const heightOf = (value: number | null): number | null => {
    if (value === null || Number.isNaN(value)) return null;
    const [low, high] = y.domain();
    return y(Math.min(Math.max(value, 2 * low - high), 2 * high - low));
  };
  return drawRuns(
    thinByColumn(
      frequencies.map((frequency) => x(frequency)),
      values.map(heightOf),
    ),
    style,
  );
}

/** A name that would run into the one before, or out of the chart, is left out; the verdict table has them all. */
function bandNames(bands: readonly Band[], x: Scale): Markup[] {
  let taken = -Infinity;
  return bands
    .map(({ name, ranges }) => ({ name, centre: x((ranges[0].start + ranges[ranges.length - 1].stop) / 2) }))
    .filter(({ centre }) => centre >= 0 && centre <= PLOT_WIDTH)
    .sort((a, b) => a.centre - b.centre)
    .flatMap(({ name, centre }) => {
      const half = (name.replace(/[\u2e80-\ud7ff\uff00-\uff60]/g, '  ').length * LETTER_WIDTH) / 2;
      if (centre - half < taken || 2 * half > PLOT_WIDTH) return [];
      taken = Math.max(centre, half - 4) + half;
      return markup`<text x="${Math.min(Math.max(centre, half - 4), PLOT_WIDTH + 16 - half)}" y="-5">${name}</text>`;
    });
}
