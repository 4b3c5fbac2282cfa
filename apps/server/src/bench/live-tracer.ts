import { judgeState, type Plan } from '#lib/bench';
import { predictState } from '#lib/design';
import type { FieldModel } from '#lib/mom';
import { renormalise, type Network } from '#lib/network';
import type { LiveTrace, PositionRecord, Sweep } from '../api.js';
import { sweepView } from '../sweep-view.js';

/** Sets each live sweep beside the plan's limits and the design's prediction. */
export class LiveTracer {
  private predicted?: { readonly positions: PositionRecord; readonly sweep: Sweep };

  constructor(
    private readonly job: string,
    private readonly plan: Plan,
    private readonly model: FieldModel | undefined,
  ) {}

  traceOf(positions: PositionRecord, network: Network): LiveTrace {
    const { design, states, bands, limits } = this.plan;
    const measured = renormalise(
      network,
      design.ports.map(({ reference }) => reference),
    );
    const state = states.find((each) =>
      [...each.positions].every(([control, position]) => positions[control] === position),
    );
    return {
      job: this.job,
      measuredAt: new Date().toISOString(),
      positions,
      state: state?.name,
      measured: sweepView(measured),
      simulated: this.predictionAt(positions),
      verdicts: judgeState(state?.name ?? '', measured, bands, limits),
    };
  }

  private predictionAt(positions: PositionRecord): Sweep | undefined {
    if (this.model !== undefined && this.predicted?.positions !== positions) {
      const { network } = predictState(this.plan.design, this.model, new Map(Object.entries(positions)));
      this.predicted = { positions, sweep: sweepView(network) };
    }
    return this.predicted?.sweep;
  }
}
