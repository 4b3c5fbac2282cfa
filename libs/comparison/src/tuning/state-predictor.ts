import type { Design, State } from '#lib/design';
import { createNetwork, interpolate, type Network } from '#lib/network';
import { ComplexMatrix } from '#lib/numerics';
import type { AntennaTable } from '../fitting/antenna-table.js';
import { fitAsBuilt, settle, type AsBuilt } from '../fitting/as-built.js';
import { findCables } from '../fitting/cables.js';
import type { Pause } from '../fitting/pause.js';
import { PrototypeModel } from '../fitting/prototype-model.js';
import { thinForSearch, type Sample } from '../fitting/sample.js';
import { searchRanges } from '../fitting/search.js';
import { freeParameters } from '../fitting/unknowns.js';

export interface Observation {
  readonly state: State;
  /** Against the design's references, and within its range. */
  readonly network: Network;
}

const FITTED_POINTS = 240;
/** With a larger rms error the last fit is no good start for the next. */
const WARM_START = 0.02;
/** Of a control's travel: how far the model's error at one state carries to others. */
const REACH = 0.12;

/** Predicts any state at some frequencies, and learns from each state that is measured. */
export class StatePredictor {
  private built?: AsBuilt;
  /** Measured less modelled, as the model's vectors. */
  private errors: { readonly place: readonly number[]; readonly error: Float64Array }[] = [];
  private readonly blank: Network;

  constructor(
    private readonly table: AntennaTable,
    private readonly frequencies: readonly number[],
  ) {
    const zero = new ComplexMatrix(table.design.ports.length, table.design.ports.length);
    this.blank = createNetwork(
      frequencies,
      frequencies.map(() => zero),
    );
  }

  async learn(observations: readonly Observation[], pause: Pause): Promise<void> {
    const sample = thinForSearch(
      observations.map(({ state, network }) => ({ ...state, network, undriven: [] })),
      FITTED_POINTS,
    );
    const warm =
      this.built && this.built.rmsError < WARM_START
        ? settle(this.built.model.on(sample), this.built.point, 6)
        : undefined;
    this.built = warm && warm.rmsError < WARM_START ? warm : await this.fitAfresh(sample, pause);
    this.errors = observations.map(({ state, network }) => {
      const measured = interpolate(network, this.frequencies).s.flatMap(({ data }) => [...data]);
      return {
        place: placeOf(this.table.design, state),
        error: this.modelled(state).map((value, at) => measured[at] - value),
      };
    });
  }

  /** |Sii| by port and frequency: the model, and the error that it has at the measured states nearby. */
  reflections(state: State): number[][] {
    const predicted = this.modelled(state);
    const place = placeOf(this.table.design, state);
    const weights = this.errors.map((known) =>
      Math.exp(-known.place.reduce((sum, value, at) => sum + (value - place[at]) ** 2, 0) / (2 * REACH ** 2)),
    );
    const total = Math.max(
      1,
      weights.reduce((sum, weight) => sum + weight, 0),
    );
    const valueAt = (at: number): number =>
      this.errors.reduce((sum, { error }, known) => sum + (weights[known] / total) * error[at], predicted[at]);
    const { ports } = this.blank;
    return this.table.design.ports.map((_, port) =>
      this.frequencies.map((_, point) => {
        const at = 2 * (point * ports * ports + port * (ports + 1));
        return Math.hypot(valueAt(at), valueAt(at + 1));
      }),
    );
  }

  private modelled(state: State): Float64Array {
    const sample = [{ ...state, network: this.blank, undriven: [] }];
    return new PrototypeModel(this.table, sample, this.built?.model.unknowns ?? []).predict(this.built?.point ?? []);
  }

  private async fitAfresh(sample: Sample, pause: Pause): Promise<AsBuilt> {
    const free = new PrototypeModel(this.table, sample, freeParameters(this.table.design));
    const cables = findCables(
      free,
      free.unknowns.map(({ centre }) => centre),
    );
    const [best] = await searchRanges(free, cables, pause);
    return fitAsBuilt(free, best.point, cables);
  }
}

/** How far along its positions each control stands, from 0 to 1. */
function placeOf({ controls }: Design, { positions }: State): number[] {
  return controls.map(
    ({ name, positions: all }) => all.indexOf(positions.get(name) ?? '') / Math.max(1, all.length - 1),
  );
}
