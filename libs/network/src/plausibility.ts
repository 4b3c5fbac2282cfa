import { atPlace, formatQuantity, type Warn } from '#lib/core';
import { magnitude } from '#lib/numerics';
import { entryName } from './entry-names.js';
import { traceOf, type Network } from './network.js';

/** Hz: where sweeps end, from the lowest that analysers reach to beyond their highest. */
const LIKELY_HIGHEST = [9e3, 1.6e12];
/** Raw sweeps pass 1 by a little. */
const LARGEST_REFLECTION = 1.5;

/** A file whose numbers are sound may still name the wrong unit or form for them. */
export function warnOfUnlikelyData(network: Network, file: string, warn?: Warn): void {
  const highest = network.frequencies.at(-1) ?? 0;
  if (highest < LIKELY_HIGHEST[0] || highest > LIKELY_HIGHEST[1]) {
    const advice = 'Check its unit. In Touchstone, none means GHz.';
    warn?.(atPlace({ file }, `The highest frequency is ${formatQuantity(highest, 'Hz')}. ${advice}`));
  }
  for (let port = 0; port < network.ports; port++) {
    const above = traceOf(network, port, port).filter((value) => magnitude(value) > LARGEST_REFLECTION).length;
    if (above <= network.frequencies.length / 10) continue;
    const question = 'Are these impedances, dB under another name, or return losses with the opposite sign?';
    warn?.(atPlace({ file }, `|${entryName(port, port)}| is far above 1 at ${above} points. ${question}`));
  }
}
