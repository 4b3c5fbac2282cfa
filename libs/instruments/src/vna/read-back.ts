import { formatQuantity, type Unit, type Warn } from '#lib/core';
import type { AnalyserSettings, SweepSettings } from './analyser.js';

interface Adjustment {
  /** A fatal adjustment changes what is measured, or could harm the prototype. */
  readonly fatal: boolean;
  readonly description: string;
}

/** Hz. Analysers keep frequencies to the hertz. */
const FREQUENCY_RESOLUTION = 1;

/** dB */
const POWER_RESOLUTION = 0.05;

/** Where an analyser silently clamped or rounded what it was asked for. */
function findAdjustments(requested: SweepSettings, actual: SweepSettings): Adjustment[] {
  const check = (key: keyof SweepSettings, title: string, unit: Unit, slack: number, fatal: boolean): Adjustment[] => {
    if (Math.abs(actual[key] - requested[key]) <= slack) return [];
    const [asked, got] = [requested[key], actual[key]].map((value) => formatQuantity(value, unit, 10));
    return [{ fatal, description: `set ${title} to ${got} when asked for ${asked}` }];
  };
  return [
    ...check('start', 'the start frequency', 'Hz', FREQUENCY_RESOLUTION, true),
    ...check('stop', 'the stop frequency', 'Hz', FREQUENCY_RESOLUTION, true),
    ...check('points', 'the number of points', '', 0, true),
    ...check('power', 'the power', 'dBm', POWER_RESOLUTION, actual.power > requested.power),
    ...check('ifBandwidth', 'the IF bandwidth', 'Hz', 1e-6 * requested.ifBandwidth, false),
    ...check('averages', 'the number of averages', '', 0, false),
  ];
}

/** Fails on an adjustment that a run cannot bear, and warns of the others. */
export function judgeAdjustments(
  requested: SweepSettings,
  actual: SweepSettings,
  { model, warn, error }: { readonly model: string; readonly warn: Warn; readonly error: (what: string) => Error },
): void {
  for (const { fatal, description } of findAdjustments(requested, actual)) {
    if (fatal) throw error(`${description}. Keep the sweep within the range of the ${model}`);
    warn(`The analyser ${description}.`);
  }
}

/** How an analyser's settings differ from those of earlier sweeps, such as `power is -5, not -10`. */
export function settingsChanges(before: AnalyserSettings, now: AnalyserSettings): string[] {
  return (Object.keys(before) as (keyof AnalyserSettings)[])
    .filter((key) => before[key] !== now[key])
    .map((key) => `${key} is ${now[key]}, not ${before[key]}`);
}

/** Whether an analyser's axis is that of the linear sweep, allowing for a step that it rounded and `rounding` Hz. */
export function isAxisOf(
  { start, stop, points }: SweepSettings,
  axis: readonly number[],
  rounding: number = 0,
): boolean {
  const step = (stop - start) / Math.max(points - 1, 1);
  const slack = Math.max(FREQUENCY_RESOLUTION, step / 100) + rounding;
  return axis.length === points && axis.every((frequency, at) => Math.abs(frequency - start - at * step) <= slack);
}
