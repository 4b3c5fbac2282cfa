import { z } from 'zod';

/** What a path in the workspace leads to. A design names further files, which must lie there too. */
export type PathKind = 'design' | 'data' | 'design or data';

interface Argument {
  readonly key: string;
  readonly kind: PathKind;
  readonly isList?: boolean;
}

export interface CommandForm {
  readonly arguments: readonly Argument[];
  /** The options that a request may give, as the command line spells them. None names a file or a host. */
  readonly options: readonly string[];
  /** Options that name a plan in the workspace. */
  readonly plans?: readonly string[];
  /** Options of the form PORT=FILE, with a file in the workspace. */
  readonly portFiles?: readonly string[];
  /** What `--out` names inside the result's folder. */
  readonly out?: string;
  /** `--out` names a new folder among the runs instead. */
  readonly makesRun?: boolean;
}

const DESIGN: Argument = { key: 'design', kind: 'design' };
const MEASURED: Argument = { key: 'measured', kind: 'data', isList: true };
const SOLVER = ['no-cache', 'point-by-point', 'tolerance'];

/** The commands that need no instrument. */
export const COMMAND_FORMS: Readonly<Record<string, CommandForm>> = {
  simulate: { arguments: [DESIGN], options: SOLVER, out: 'output' },
  modes: {
    arguments: [DESIGN],
    options: [
      ...SOLVER,
      'count',
      'loaded',
      'basis',
      'symmetrised',
      'state',
      'port',
      'plane-wave',
      'tracking',
      'halvings',
      'line-impedance',
      'picture-at',
    ],
    out: 'output',
  },
  pattern: { arguments: [DESIGN], options: [...SOLVER, 'frequency', 'step'], out: 'output' },
  study: { arguments: [DESIGN], options: [...SOLVER, 'vary', 'samples', 'seed', 'modes'], out: 'output' },
  reconstruct: {
    arguments: [DESIGN, { key: 'pattern', kind: 'data' }],
    options: [...SOLVER, 'frequency', 'select', 'count', 'position', 'conjugate'],
  },
  compare: {
    arguments: [{ key: 'design', kind: 'design or data' }, MEASURED],
    options: [...SOLVER, 'fit', 'ports'],
    plans: ['plan'],
    out: 'output',
  },
  mimo: { arguments: [MEASURED], options: ['band', 'efficiency'], out: 'mimo.csv' },
  match: {
    arguments: [{ key: 'antenna', kind: 'design or data', isList: true }],
    options: [
      ...SOLVER,
      ...['band', 'at', 'ports', 'states', 'reflection', 'coupling', 'objective', 'topology', 'count', 'pick'],
      ...['series', 'inductors', 'capacitors'],
      ...['inductor-q', 'capacitor-q', 'q-at', 'inductor-resonance', 'capacitor-resonance', 'part-tolerance', 'robust'],
    ],
    plans: ['plan'],
  },
  'cal apply': {
    arguments: [
      { key: 'calibration', kind: 'data' },
      { key: 'run', kind: 'data' },
    ],
    options: ['extend', 'loss'],
    portFiles: ['fixture', 'turned-fixture'],
    makesRun: true,
  },
};

const path = z.string().min(1);
const portFile = z.string().regex(/^\d+=./, 'Give the port and the file, as 1=feed.s2p');
const value = z.union([z.string(), z.number()]);
/** The command checks the value, as it does on the command line. */
const option = z.union([z.boolean(), value, z.array(value)]).optional();

const [first, ...others] = Object.entries(COMMAND_FORMS).map(([command, form]) =>
  z.strictObject({
    command: z.literal(command),
    ...Object.fromEntries(form.arguments.map(({ key, isList }) => [key, isList ? z.array(path).min(1) : path])),
    ...Object.fromEntries((form.plans ?? []).map((key) => [key, path.optional()])),
    ...Object.fromEntries(
      (form.portFiles ?? []).map((key) => [key, z.union([portFile, z.array(portFile)]).optional()]),
    ),
    ...Object.fromEntries(form.options.map((key) => [key, option])),
  }),
);

export const commandSchema = z.discriminatedUnion('command', [first, ...others]);

export type CommandRequest = { readonly command: string } & Readonly<
  Partial<Record<string, boolean | string | number | (string | number)[]>>
>;
