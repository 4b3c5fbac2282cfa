// What the HTTP API answers with. Units are SI, but levels are in dB.
import type { Band, Limit, Manifest, Outcome, RunSummary, Verdict } from '#lib/bench';
import type { Finding } from '#lib/comparison';
import type { Control, Parameter } from '#lib/design';
import type { ModalAnalysis, Pair } from '#lib/modes';

/** Position by control. */
export type PositionRecord = Readonly<Record<string, string>>;

export interface NamedState {
  readonly name: string;
  readonly positions: PositionRecord;
}

export interface Sweep {
  readonly frequencies: readonly number[];
  /** By point, row and column. */
  readonly s: readonly (readonly (readonly Pair[])[])[];
  /** Ω, for each port. */
  readonly references: readonly number[];
}

/** A stored sweep, against 50 Ω. */
export interface StoredSweep extends Sweep {
  /** In the workspace. */
  readonly file: string;
  readonly emulated: boolean;
  readonly warnings: readonly string[];
}

export interface WorkspaceView {
  readonly folder: string;
  readonly bench: { readonly name: string; readonly virtual: boolean };
  /** Paths in the workspace, with forward slashes. */
  readonly plans: readonly string[];
  readonly designs: readonly string[];
}

export type JobKind = 'run' | 'tune' | 'calibration' | 'doctor' | 'live' | 'command';
/** `interrupted`: the server stopped. */
export type JobStatus = 'queued' | 'running' | 'done' | 'failed' | 'cancelled' | 'interrupted';

export interface Job {
  readonly id: string;
  readonly kind: JobKind;
  readonly title: string;
  readonly status: JobStatus;
  readonly createdAt: string;
  readonly warnings: readonly string[];
  readonly progress?: string;
  /** The job waits until the operator has done this. */
  readonly prompt?: { readonly id: string; readonly text: string };
  /** For the operator too, but it needs no answer. */
  readonly reminder?: string;
  readonly failure?: string;
  readonly resumable?: boolean;
  readonly emulated?: boolean;
  readonly verdict?: Outcome;
  /** The id of its run, once it has one. */
  readonly run?: string;
  /** Paths in the workspace. */
  readonly report?: string;
  readonly files?: readonly string[];
  readonly findings?: readonly Finding[];
  readonly checks?: readonly {
    readonly instrument: string;
    readonly address: string;
    readonly identity?: string;
    readonly fault?: string;
    readonly notes: readonly string[];
  }[];
}

/** The least margin of a state in a band. */
export type GridCell = readonly [outcome: Outcome, margin: number | null] | null;

/** The run that is on the bench, or was last. */
export interface RunGrid {
  readonly job: string;
  readonly emulated: boolean;
  readonly bands: readonly string[];
  /** A state has no cells until it is measured. */
  readonly states: readonly { readonly name: string; readonly cells?: readonly GridCell[] }[];
}

export interface LiveBench {
  readonly job: string;
  readonly plan: string;
  readonly emulated: boolean;
  readonly instruments: Manifest['instruments'];
  /** Where the errors are corrected. */
  readonly correction: 'host' | Manifest['settings']['actual']['correction'];
  readonly ports: readonly string[];
  readonly controls: readonly Control[];
  readonly states: readonly NamedState[];
  /** Those that are asked for. A trace has its own. */
  readonly positions: PositionRecord;
  readonly bands: readonly Band[];
  readonly limits: readonly Limit[];
}

export interface LiveTrace {
  readonly job: string;
  readonly measuredAt: string;
  readonly positions: PositionRecord;
  /** If the plan names these positions. */
  readonly state?: string;
  readonly measured: Sweep;
  readonly simulated?: Sweep;
  readonly verdicts: readonly Verdict[];
}

/** Each event carries the whole of its topic, so a client that joins or falls behind has missed nothing. */
export interface Topics {
  readonly jobs: readonly Job[];
  readonly grid: RunGrid | null;
  readonly live: LiveBench | null;
  readonly trace: LiveTrace | null;
}

export interface RunDetail extends RunSummary {
  readonly manifest: Manifest;
  readonly report?: string;
}

export interface ModelView {
  /** Changes when the design's files do. */
  readonly revision: string;
  readonly name: string;
  readonly ports: readonly string[];
  readonly controls: readonly Control[];
  readonly states: readonly NamedState[];
  readonly parameters: readonly Parameter[];
  /** The parameters that change the fields, and so the modes. */
  readonly movingFields: readonly string[];
  readonly warnings: readonly string[];
  /** Absent where the antenna comes from a Touchstone file. */
  readonly mesh?: MeshView;
}

export interface MeshView {
  readonly unknowns: number;
  /** x, y, z of each, in m. */
  readonly vertices: readonly number[];
  readonly triangles: readonly number[];
  /** The triangles after these are of dielectric bodies. */
  readonly metalTriangles: number;
  /** `ports` are those that the circuit may join to the gap. */
  readonly gaps: readonly {
    readonly name: string;
    readonly ports: readonly string[];
    readonly edges: readonly (readonly [number, number])[];
  }[];
}

export interface PredictionView extends Sweep {
  readonly revision: string;
  readonly totalEfficiency: readonly (readonly (number | null)[])[];
  readonly ecc: readonly (readonly (readonly (number | null)[])[])[];
}

export interface ModesView {
  readonly analysis: ModalAnalysis;
  readonly pictures: readonly {
    readonly name: string;
    readonly frequency: number;
    /** A/m for 1 W, at each triangle of the metal, or of the bodies if there is none. */
    readonly currents: readonly (readonly number[])[];
    /** Linear, by θ from 0 to 180° and φ from 0 to 360° in equal steps. */
    readonly directivity: readonly (readonly number[])[];
  }[];
}
