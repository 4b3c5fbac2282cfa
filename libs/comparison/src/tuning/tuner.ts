import { combineOutcomes, judgeState, type ChosenSweeps, type Outcome, type Plan, type Verdict } from '#lib/bench';
import { InputError } from '#lib/core';
import type { SolveOptions, State } from '#lib/design';
import { renormalise, selectPoints, withinRange, type Network } from '#lib/network';
import { linearGrid } from '#lib/numerics';
import { AntennaTable } from '../fitting/antenna-table.js';
import { pauseFor, type Pause } from '../fitting/pause.js';
import { StatePredictor, type Observation } from './state-predictor.js';
import { targetsOf, worstOf, type Target } from './targets.js';

/** The best state for a band, at one port or at all together. Levels are the worst |Sii| in the band, in dB. */
export interface TunedBand extends Pick<Target, 'band' | 'ports'> {
  readonly state: State;
  readonly level: number;
  /** Of a second sweep, after the search. */
  readonly levelAgain: number;
  /** The two sweeps agree. */
  readonly confirmed: boolean;
  /** No state that was left out is expected to be better. It is false if the sweeps ran out first. */
  readonly settled: boolean;
  /** Of the plan's limits for this band and these ports, whatever states they name. */
  readonly verdicts: readonly Verdict[];
  readonly outcome: Outcome;
}

export const DEFAULT_MOST_SWEEPS = 40;

/** A state is tried if its prediction, less so many of the recent errors of prediction, beats the best by this factor (0.1 dB). */
const [ERRORS_ALLOWED, WORTH_TRYING] = [2, 0.9886];
/** In |S|: the error that is assumed of the design as written, and the least of any prediction. */
const [FIRST_ERROR, LEAST_ERROR] = [0.3, 0.002];
/** Two sweeps agree within either: in dB, or in |S|. */
const AGREEMENT = { level: 0.5, size: 0.01 };

const sizeOf = (level: number): number => 10 ** (level / 20);

/** Searches a plan's states for the best in each band, by measuring those that a model, fitted as it goes, expects most of. */
export class Tuner {
  /** Filled when the sweeps have ended. */
  bands: readonly TunedBand[] = [];
  private readonly observations = new Map<State, Observation & { readonly whole: Network }>();
  /** By state and target: the predicted worst |Sii|. */
  private predictions = new Map<State, readonly number[]>();
  private errors: readonly number[];

  private constructor(
    private readonly plan: Plan,
    private readonly targets: readonly Target[],
    private readonly predictor: StatePredictor,
    private readonly mostSweeps: number,
    private readonly pause: Pause,
  ) {
    this.errors = targets.map(() => FIRST_ERROR);
  }

  /** Solves the fields, and touches no instrument. */
  static async prepare(plan: Plan, mostSweeps: number, options: SolveOptions = {}): Promise<Tuner> {
    const { targets, frequencies } = targetsOf(plan);
    const needed = 2 * Math.min(plan.states.length, targets.length);
    if (mostSweeps < needed)
      throw new InputError(
        `These bands and ports may need ${needed} sweeps: one to try each state, and one to confirm it. Allow more than ${mostSweeps}.`,
      );
    const { design, sweep } = plan;
    const swept = linearGrid(sweep.start, sweep.stop, sweep.points).filter((frequency) => isInRange(plan, frequency));
    const table = await AntennaTable.solve(
      design,
      [...new Set([frequencies[0], ...swept, ...frequencies.slice(-1)])].sort((a, b) => a - b),
      options,
    );
    return new Tuner(plan, targets, new StatePredictor(table, frequencies), mostSweeps, pauseFor(options.signal));
  }

  async *sweeps(): ChosenSweeps {
    const { plan, targets } = this;
    const references = plan.design.ports.map(({ reference }) => reference);
    const isExhaustive = plan.states.length + Math.min(plan.states.length, targets.length) <= this.mostSweeps / 2;
    let wanted = isExhaustive ? [] : await this.mostPromising();
    for (
      let round = isExhaustive ? plan.states : this.affordable(wanted);
      round.length > 0;
      round = this.affordable(wanted)
    ) {
      for (const state of round) {
        const whole = renormalise(yield { kind: 'state', ...state }, references);
        const inside = [...whole.frequencies.keys()].filter((point) => isInRange(plan, whole.frequencies[point]));
        this.observations.set(state, { state, whole, network: selectPoints(whole, inside) });
      }
      if (this.observations.size < plan.states.length) await this.learnFrom(round);
      wanted = await this.mostPromising();
    }

    const winners = targets.map((target) => this.bestFor(target));
    const again = new Map<State, Network>();
    for (const { state } of winners)
      if (!again.has(state)) again.set(state, renormalise(yield { kind: 'repeat', ...state }, references));
    this.bands = winners.map(({ state, level }, at) => {
      const [target, second] = [targets[at], again.get(state) as Network];
      const levelAgain = worstOf(second, target).level;
      const verdicts = judgeState(state.name, second, plan.bands, limitsOn(plan, target));
      return {
        band: target.band,
        ports: target.ports,
        state,
        level,
        levelAgain,
        confirmed:
          Math.abs(level - levelAgain) < AGREEMENT.level ||
          Math.abs(sizeOf(level) - sizeOf(levelAgain)) < AGREEMENT.size,
        settled: !wanted.some((each) => each.target === at),
        verdicts,
        outcome: combineOutcomes(verdicts.map(({ outcome }) => outcome)),
      };
    });
  }

  private bestFor(target: Target): { state: State; level: number } {
    return [...this.observations.values()]
      .map(({ state, whole }) => ({ state, level: worstOf(whole, target).level }))
      .reduce((a, b) => (b.level < a.level ? b : a), { state: this.plan.states[0], level: Infinity });
  }

  private async learnFrom(round: readonly State[]): Promise<void> {
    // A prediction is judged where it matters: by the states that it put among the best for that target.
    this.errors = this.targets.map((target, at) => {
      const pairs = round.map((state) => [
        this.predictions.get(state)?.[at] ?? 0,
        sizeOf(worstOf(this.observations.get(state)?.whole as Network, target).level),
      ]);
      const [[predicted, measured]] = pairs.sort((a, b) => a[0] - b[0]);
      return Math.max(LEAST_ERROR, Math.abs(predicted - measured), Math.min(this.errors[at], 0.04) / 3);
    });
    await this.predictor.learn([...this.observations.values()], this.pause);
  }

  /** For each target that may still improve, the state to try; the largest hoped-for gain first. */
  private async mostPromising(): Promise<{ target: number; state: State }[]> {
    this.predictions = new Map();
    for (const [number, state] of this.plan.states.entries()) {
      if (number % 256 === 0) await this.pause();
      if (this.observations.has(state)) continue;
      const reflections = this.predictor.reflections(state);
      this.predictions.set(
        state,
        this.targets.map(({ ports, points }) =>
          Math.max(...ports.flatMap((port) => points.map((point) => reflections[port][point]))),
        ),
      );
    }
    if (this.predictions.size === 0) return [];
    return this.targets
      .map((target, at) => {
        const [state, sizes] = [...this.predictions].reduce((a, b) => (b[1][at] < a[1][at] ? b : a));
        const best = sizeOf(this.bestFor(target).level);
        return {
          target: at,
          state,
          expected: sizes[at] / best,
          hope: (sizes[at] - ERRORS_ALLOWED * this.errors[at]) / best,
        };
      })
      .filter(({ hope }) => hope < WORTH_TRYING)
      .sort((a, b) => a.expected - b.expected);
  }

  /** As many as leave a sweep to confirm each winner, even if every one of them wins something. */
  private affordable(wanted: readonly { state: State }[]): State[] {
    const winners =
      this.observations.size === 0 ? 0 : new Set(this.targets.map((target) => this.bestFor(target).state)).size;
    return [...new Set(wanted.map(({ state }) => state))].filter(
      (_, at) => this.observations.size + at + 1 + Math.min(this.targets.length, winners + at + 1) <= this.mostSweeps,
    );
  }
}

function isInRange({ design: { frequencies } }: Plan, frequency: number): boolean {
  return withinRange(frequency, frequencies[0], frequencies[frequencies.length - 1]);
}

function limitsOn({ limits }: Plan, { band, ports }: Target): Plan['limits'] {
  return limits
    .filter((limit) => limit.band === band.name)
    .map((limit) => ({ ...limit, states: undefined, ports: limit.ports.filter((port) => ports.includes(port)) }))
    .filter((limit) => limit.ports.length >= (limit.quantity === 'coupling' ? 2 : 1));
}
