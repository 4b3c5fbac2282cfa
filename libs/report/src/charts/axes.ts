import { scaleLinear, type ScaleContinuousNumeric } from 'd3-scale';
import type { FrequencyRange } from '#lib/bench';
import { markup, type Markup } from '../markup.js';
import { plain } from '../wording.js';

export type Scale = ScaleContinuousNumeric<number, number>;

export interface Axes {
  /** Pixels, of the plot inside its frame. */
  readonly size: readonly [width: number, height: number];
  /** Pixels left of the plot, for the labels. */
  readonly margin: number;
  readonly frequencyTicks: readonly number[];
  readonly valueTicks: readonly number[];
  readonly valueLabel: string;
  readonly tickText?: (value: number) => string;
}

/** A single frequency lies in the middle. */
export function frequencyScale({ start, stop }: FrequencyRange, width: number): Scale {
  const margin = start === stop ? 0.05 * start : 0;
  return scaleLinear([start - margin, stop + margin], [0, width]);
}

/** The grid, the frame and the labels of a chart over frequency. */
export function drawAxes(x: Scale, y: Scale, axes: Axes): Markup {
  const { size, margin, frequencyTicks, valueTicks, valueLabel, tickText = plain } = axes;
  const [width, height] = size;
  const highest = x.domain()[1];
  const [unit, hertz] = highest >= 3e9 ? ['GHz', 1e9] : highest >= 1e6 ? ['MHz', 1e6] : ['kHz', 1e3];
  const grid = [
    ...frequencyTicks.map((tick) => markup`M${x(tick)},0V${height}`),
    ...valueTicks.map((tick) => markup`M0,${y(tick)}H${width}`),
  ];
  return markup`<path class="grid" d="${grid}"/><rect class="frame" width="${width}" height="${height}"/>
    ${frequencyTicks.map((tick) => markup`<text x="${x(tick)}" y="${height + 16}">${plain(tick / hertz)}</text>`)}
    ${valueTicks.map((tick) => markup`<text class="end" x="-6" y="${y(tick) + 4}">${tickText(tick)}</text>`)}
    <text x="${width / 2}" y="${height + 34}">Frequency (${unit})</text>
    <text transform="rotate(-90)" x="${-height / 2}" y="${13 - margin}">${valueLabel}</text>`;
}
