import { line } from 'd3-shape';
import { markup, type Content, type Markup } from '../markup.js';

/** Colour says where a trace came from, and the dash tells the same in black and white. */
export type TraceStyle =
  | 'measured'
  | 'measured second'
  | 'measured capped'
  | 'measured capped second'
  | 'simulated'
  | 'simulated second'
  | 'inferred'
  | 'inferred second'
  | `colour-${number} dash-${number}`;

export type Pixel = readonly [x: number, y: number];

export interface LegendEntry {
  readonly label: string;
  readonly style: TraceStyle | 'limit' | 'measured in-band';
}

export const polyline = line<Pixel>().digits(1);

/** A run of one point is drawn as a marker: a dot if measured, a ring if simulated. */
export function drawRuns(runs: readonly (readonly Pixel[])[], style: LegendEntry['style']): Markup {
  const path = runs.map((run) => (run.length > 1 ? polyline(run) : '')).join('');
  const radius = style.startsWith('measured') ? 2 : 4;
  const markers = runs
    .filter((run) => run.length === 1)
    .map(([[x, y]]) => markup`<circle class="marker ${style}" cx="${x}" cy="${y}" r="${radius}"/>`);
  return markup`${path !== '' && markup`<path class="trace ${style}" d="${path}"/>`}${markers}`;
}

export function figure(
  title: string,
  size: Pixel,
  drawing: Content,
  legend: readonly LegendEntry[],
  note?: string,
): Markup {
  const keys = legend.map(
    ({ label, style }) =>
      markup`<span><svg width="24" height="8" aria-hidden="true"><path class="trace ${style}" d="M0,4H24"/></svg>${label}</span>`,
  );
  return markup`<figure><figcaption>${title}</figcaption>
    <svg class="chart" viewBox="0 0 ${size[0]} ${size[1]}" role="img" aria-label="${title}">${drawing}</svg>
    <div class="legend">${keys}${note && markup`<span>${note}</span>`}</div></figure>`;
}
