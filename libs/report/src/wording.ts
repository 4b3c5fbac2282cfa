import type { Outcome } from '#lib/bench';
import type { Comparison, Origin } from '#lib/comparison';
import { formatQuantity } from '#lib/core';
import { markup, type Markup } from './markup.js';

export const ORIGIN_TITLES: Record<Origin, string> = { measured: 'Measured', emulated: 'Emulated' };

/** What the measurement is set against. */
export function otherTitle({ againstReference }: Pick<Comparison, 'againstReference'>): string {
  return againstReference ? 'Reference' : 'Simulated';
}

/** The word for the figures that come from the model. */
export function modelSource(comparison: Comparison): string {
  return comparison.fit ? 'inferred' : otherTitle(comparison).toLowerCase();
}

export const OUTCOME_WORDS: Record<Outcome, string> = { pass: '✓ Pass', fail: '✗ Fail', unjudged: 'Not judged' };

export function outcomeLabel(outcome: Outcome): Markup {
  return markup`<strong class="outcome ${outcome}">${OUTCOME_WORDS[outcome]}</strong>`;
}

/** With a true minus sign, and none on a value that rounds to zero. */
export function fixed(value: number, decimals: number): string {
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) !== 0 ? `−${digits}` : digits;
}

export function signed(value: number, decimals: number): string {
  return `${value > 0 ? '+' : ''}${fixed(value, decimals)}`;
}

export function plain(value: number): string {
  return String(Number(value.toPrecision(12))).replace('-', '−');
}

/** In one unit from 1 MHz to 10 GHz, so that the cells of a column compare at a glance. */
export function frequencyText(frequency: number): string {
  if (frequency < 1e6 || frequency >= 1e10) return formatQuantity(frequency, 'Hz', 5);
  return `${(frequency / 1e6).toFixed(frequency < 1e8 ? 3 : 1)} MHz`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function timeText(iso: string): string {
  return iso.replace(/T(\d\d:\d\d).*Z$/, ' $1 UTC');
}
