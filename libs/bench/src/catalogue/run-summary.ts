import type { Manifest, RunStatus } from '../run-folder/manifest.js';
import type { Outcome, Verdict } from '../verdicts.js';

/** Of all the states that were judged in a band, the one with the least margin. Levels are in dB. */
export interface BandFigure {
  readonly band: string;
  readonly quantity: Verdict['quantity'];
  readonly state: string;
  readonly level: number;
  readonly maximum: number;
}

export interface RunSummary {
  /** The name of its folder. */
  readonly id: string;
  readonly prototype: string | null;
  readonly plan: string;
  readonly design: string;
  readonly startedAt: string;
  readonly status: RunStatus;
  readonly verdict: Outcome;
  readonly emulated: boolean;
  readonly measuredStates: number;
  readonly plannedStates: number;
  readonly figures: readonly BandFigure[];
}

export function summariseManifest(id: string, manifest: Manifest): RunSummary {
  const { prototype = null, plan, design, startedAt, status, verdict, emulated, states } = manifest;
  const figures = new Map<string, BandFigure>();
  for (const { name: state, verdicts } of states) {
    for (const { band, quantity, maximum, worst } of verdicts) {
      const [key, level] = [`${quantity} ${band}`, worst?.level];
      const before = figures.get(key);
      if (level !== undefined && (before === undefined || maximum - level < before.maximum - before.level))
        figures.set(key, { band, quantity, state, level, maximum });
    }
  }
  return {
    id,
    prototype,
    plan: plan.name,
    design: design.name,
    startedAt,
    status,
    verdict,
    emulated,
    measuredStates: states.length,
    plannedStates: plan.states.length,
    figures: [...figures.values()],
  };
}

/** Undefined if nothing was judged. */
export function leastMarginOf({ figures }: RunSummary): BandFigure | undefined {
  return figures.toSorted((a, b) => a.maximum - a.level - (b.maximum - b.level)).at(0);
}
