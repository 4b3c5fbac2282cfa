import { scaleLinear, scaleSymlog } from 'd3-scale';
import type { DoubtfulLink, Series } from '#lib/modes';
import { drawAxes, frequencyScale, type Scale } from '../charts/axes.js';
import { polyline, type Pixel } from '../charts/series.js';
import { thinCurve } from '../charts/thinning.js';
import { markup, type Markup } from '../markup.js';
import { counted, frequencyText, plain } from '../wording.js';
import { keyOf, significant } from './mode-styles.js';

export interface Curve {
  readonly label: string;
  /** CSS classes. */
  readonly style: string;
  readonly values: Series<number>;
  readonly doubtfulLinks?: readonly DoubtfulLink[];
  /** Whether the step that ends at a point passes through a pole, and must not be drawn. */
  readonly breaksAt?: (point: number) => boolean;
}

export interface Chart {
  readonly title: string;
  readonly valueLabel: string;
  readonly range: readonly [number, number];
  readonly ticks?: readonly number[];
  /** Linear about zero and logarithmic beyond ±1. */
  readonly compressed?: boolean;
  /** The value that gets a darker line. */
  readonly level?: number;
  readonly curves: readonly Curve[];
  readonly remark?: string;
}

const [WIDTH, HEIGHT] = [560, 330];
const [LEFT, TOP] = [64, 10];
const [PLOT_WIDTH, PLOT_HEIGHT] = [WIDTH - LEFT - 16, HEIGHT - TOP - 40];
/** Pixels beyond the range at either end, so that a line along its limit clears the frame. */
const INSET = 5;
/** With so few, the lines between them say little, and each is marked. */
const FEW_POINTS = 12;
const diamond = (x: number, y: number): Markup => markup`M${x - 5},${y}l5,-5 5,5 -5,5z`;

export function modeChart(frequencies: readonly number[], chart: Chart): Markup {
  const x = frequencyScale({ start: frequencies[0], stop: frequencies[frequencies.length - 1] }, PLOT_WIDTH);
  const heights = [PLOT_HEIGHT - INSET, INSET];
  const y = chart.compressed ? scaleSymlog(chart.range, heights) : scaleLinear(chart.range, heights);
  const curves = chart.curves.filter(({ values }) => values.some((value) => value !== null));
  const isGrey = ({ style }: Curve): boolean => style === 'other';
  const isBehind = (curve: Curve): number => Number(isGrey(curve) || curve.style === 'rest');
  const traces = curves
    .toSorted((a, b) => isBehind(b) - isBehind(a))
    .map((curve) => drawCurve(curve, frequencies, x, y));
  const doubts = curves.flatMap((curve) => drawDoubts(curve, frequencies, x, y));

  const greys = curves.filter(isGrey).length;
  const keys = [
    ...curves.filter((curve) => !isGrey(curve)).map(({ label, style }) => markup`${keyOf(style)}${label}`),
    greys > 0 && markup`${keyOf('other')}${counted(greys, 'other mode')}: point at one for its name`,
    doubts.length > 0 &&
      markup`<svg width="12" height="12" class="key" aria-hidden="true"><path class="doubt" d="${diamond(6, 6)}"/></svg>Doubtful link`,
  ];
  // An inner svg element clips what leaves the plot.
  return markup`<figure><figcaption>${chart.title}</figcaption>
    <svg class="chart" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${chart.title}"><g transform="translate(${LEFT},${TOP})">
    ${axes(chart, x, y)}<svg width="${PLOT_WIDTH}" height="${PLOT_HEIGHT}">${traces}</svg>${doubts}</g></svg>
    <div class="legend">${keys.map((key) => key && markup`<span>${key}</span>`)}${chart.remark && markup`<span class="remark">${chart.remark}</span>`}</div></figure>`;
}

function drawCurve(
  { label, style, values, breaksAt }: Curve,
  frequencies: readonly number[],
  x: Scale,
  y: Scale,
): Markup {
  const runs: Pixel[][] = [[]];
  values.forEach((value, point) => {
    const known = value !== null && Number.isFinite(value);
    if (!known || (point > 0 && breaksAt?.(point))) runs.push([]);
    if (known) runs[runs.length - 1].push([x(frequencies[point]), Math.max(-1e4, Math.min(1e4, y(value)))]);
  });
  const path = runs.map((run) => (run.length > 1 ? polyline(thinCurve(run)) : '')).join('');
  const points = runs
    .filter((run) => run.length === 1 || frequencies.length <= FEW_POINTS)
    .flat()
    .map(([across, down]) => markup`<circle class="trace point ${style}" cx="${across}" cy="${down}" r="2.5"/>`);
  return markup`<g class="series"><title>${label}</title>${path !== '' && markup`<path class="trace ${style}" d="${path}"/>`}${points}</g>`;
}

/** A link that is off the scale is marked at the frame. */
function drawDoubts(
  { label, values, doubtfulLinks = [] }: Curve,
  frequencies: readonly number[],
  x: Scale,
  y: Scale,
): Markup[] {
  return doubtfulLinks.map(({ between, correlation }) => {
    const heights = between
      .flatMap((end) => values[frequencies.findIndex((frequency) => frequency >= end)] ?? [])
      .map((value) => y(value));
    const height = heights.length === 0 ? PLOT_HEIGHT : (heights[0] + heights[heights.length - 1]) / 2;
    const mark = diamond(x((between[0] + between[1]) / 2), Math.max(0, Math.min(PLOT_HEIGHT, height)));
    return markup`<path class="doubt" d="${mark}"><title>${label}: ${between.map(frequencyText).join(' to ')}, correlation ${correlation.toFixed(2)}</title></path>`;
  });
}

function axes({ ticks, level = 0, range, valueLabel, compressed }: Chart, x: Scale, y: Scale): Markup {
  const tickText = (tick: number): string =>
    compressed && Math.abs(tick) >= 1e3
      ? tick.toExponential().replace('+', '').replace('-', '−')
      : plain(tick).length > 6
        ? significant(tick)
        : plain(tick);
  const frame = drawAxes(x, y, {
    size: [PLOT_WIDTH, PLOT_HEIGHT],
    margin: LEFT,
    frequencyTicks: x.ticks(7),
    valueTicks: ticks ?? y.ticks(6),
    valueLabel,
    tickText,
  });
  return markup`${frame}${level > range[0] && level < range[1] && markup`<path class="zero" d="M0,${y(level)}H${PLOT_WIDTH}"/>`}`;
}
