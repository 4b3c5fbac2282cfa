// What the bench page shares with the reports.
import { MODES_STYLE } from './modes/style.js';
import { STYLE } from './style.js';

export { frequencyChart, type LimitLine, type Series } from './charts/frequency-chart.js';
export type { TraceStyle } from './charts/series.js';
export { smithChart } from './charts/smith-chart.js';
export { markup, type Markup } from './markup.js';
export { angleChart, doubtNotice } from './modes/eigenvalue-section.js';
export { ModeStyles, significant } from './modes/mode-styles.js';
export { colourAt } from './modes/pictures/colour-scale.js';
export { admittanceCharts } from './modes/terminal-section.js';
export { counted, fixed, frequencyText, OUTCOME_WORDS, plain, signed } from './wording.js';
export { trendChart } from './charts/trend-chart.js';

export const CHART_STYLE: string = STYLE.text + MODES_STYLE.text;
