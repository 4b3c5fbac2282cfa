import { formatQuantity } from '#lib/core';
import type { BestMatch } from '#lib/design';

export const BEST_MATCH_HEADINGS = ['Best match', '|Sii| there', 'Total efficiency there'] as const;

export function bestMatchCells({ frequency, reflection, totalEfficiency, atEndOfSweep }: BestMatch): string[] {
  return [
    `${formatQuantity(frequency, 'Hz')}${atEndOfSweep ? ' (end of sweep)' : ''}`,
    `${(20 * Math.log10(reflection)).toFixed(1)} dB`,
    `${(100 * totalEfficiency).toFixed(1)} %`,
  ];
}
