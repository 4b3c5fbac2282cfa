import {
  combineOutcomes,
  judgeState,
  type Band,
  type Limit,
  type Manifest,
  type Outcome,
  type Plan,
  type Verdict,
} from '#lib/bench';
import { renormalise, type Network } from '#lib/network';

/** `emulated` data comes from the virtual bench. */
export type Origin = 'measured' | 'emulated';

export interface MeasuredState {
  readonly name: string;
  readonly file: string;
  readonly origin: Origin;
  /** Position by control: what the model is to be set to. */
  readonly positions: ReadonlyMap<string, string>;
  readonly network: Network;
  /** Later sweeps of the same state. */
  readonly repeats?: readonly Network[];
  /** Its sweep under a Wheeler cap, and the bands to evaluate if the plan names them. */
  readonly capped?: { readonly network: Network; readonly bands?: readonly Band[] };
  readonly verdicts: readonly Verdict[];
}

/** What a measurement is judged by. */
export interface Criteria {
  /** Of the plan. */
  readonly name: string;
  /** All that were to be measured. */
  readonly states: readonly string[];
  readonly bands: readonly Band[];
  readonly limits: readonly Limit[];
  /** Only a complete measurement can pass. */
  readonly complete: boolean;
}

/** Sweeps from a run or from loose files, each matched with a state of the design. */
export interface Measurement {
  readonly states: readonly MeasuredState[];
  readonly manifest?: Manifest;
  readonly criteria?: Criteria;
  /** What a reader of the results must know about the data. */
  readonly warnings: readonly string[];
}

/** The same sweeps under the bands and limits of another plan. */
export function judgedBy(measurement: Measurement, { name, states, bands, limits, design }: Plan): Measurement {
  const references = design.ports.map(({ reference }) => reference);
  const [planned, measured] = [states, measurement.states].map((each) => each.map((state) => state.name));
  const missing = planned.filter((state) => !measured.includes(state));
  const unmeasured = `The plan cannot pass without a measurement of ${listNames(missing)}.`;
  return {
    ...measurement,
    warnings: [...measurement.warnings, ...(missing.length > 0 ? [unmeasured] : [])],
    criteria: {
      name,
      states: [...new Set([...planned, ...measured])],
      bands,
      limits,
      complete: missing.length === 0,
    },
    states: measurement.states.map((state) => ({
      ...state,
      // Data of another count of ports is refused when it is compared.
      verdicts:
        state.network.ports === references.length
          ? judgeState(state.name, renormalise(state.network, references), bands, limits)
          : [],
    })),
  };
}

export function overallOutcome(states: readonly Pick<MeasuredState, 'verdicts'>[], criteria?: Criteria): Outcome {
  const outcomes = states.flatMap(({ verdicts }) => verdicts.map(({ outcome }) => outcome));
  return combineOutcomes(criteria?.complete ? outcomes : [...outcomes, 'unjudged']);
}

const MOST_NAMED = 6;

/** `a, b, c and 40 more` */
export function listNames(names: readonly string[]): string {
  const more = names.length - MOST_NAMED;
  return `${names.slice(0, MOST_NAMED).join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}
