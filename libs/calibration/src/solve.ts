import { formatQuantity, InputError, warnOnce, type Warn } from '#lib/core';
import type { Calibration, Method } from './calibration.js';
import { ErrorTerms, TERM_KINDS } from './error-terms.js';
import { CORRECTED_MARK, EMULATED_MARK, hasMark } from './marks.js';
import { solveDefinedThru, solveThruPath } from './methods/defined-thru.js';
import { deriveMissingPaths } from './methods/missing-paths.js';
import { solveOnePort } from './methods/one-port.js';
import { soleStandard, standardsOf, type Problem } from './methods/problem.js';
import { checkSwitchTerms } from './methods/switch-terms.js';
import { requireBothDirections } from './methods/thru-checks.js';
import { solveTrl } from './methods/trl.js';
import { solveUnknownThru } from './methods/unknown-thru.js';
import { sameGrid } from './port-selection.js';
import type { MeasuredStandards, Standard, Thru } from './standards.js';
import { checkSweepSize } from './sweep-size.js';
import { describeGrid, describePorts } from './wording.js';

/** What is known of how the standards were measured. The time is now when left out. */
export type Provenance = Partial<Pick<Calibration, 'createdAt' | 'analyser' | 'sweep' | 'emulated'>>;

const SOLVERS: Record<Method, { uses: readonly Standard['kind'][]; solve: (problem: Problem) => void }> = {
  sol: { uses: ['reflection'], solve: solveEachPort },
  solt: {
    uses: ['reflection', 'thru', 'isolation'],
    solve: (problem) => solveByThrus(problem, solveDefinedThru),
  },
  'one-path': { uses: ['reflection', 'thru', 'isolation'], solve: solveOnePath },
  'unknown-thru': {
    uses: ['reflection', 'thru', 'isolation', 'switch-term'],
    solve: (problem) => {
      solveByThrus(problem, solveUnknownThru);
      checkSwitchTerms(problem);
    },
  },
  trl: {
    uses: ['thru', 'reflect', 'line', 'isolation', 'switch-term'],
    solve: (problem) => {
      solveTrl(problem);
      checkSwitchTerms(problem);
    },
  },
};

export function solveCalibration(measured: MeasuredStandards, provenance: Provenance = {}, warn?: Warn): Calibration {
  const { method, reference } = measured;
  const standards = usedStandards(measured, warn);
  const { frequencies } = standards[0].raw;
  const ports = portsOf({ ...measured, standards });
  checkSweepSize(ports.length, frequencies.length);
  const terms = new ErrorTerms(ports.length, frequencies);
  const notes = new Set<string>();
  const warnings: string[] = [];
  SOLVERS[method].solve({
    ...{ method, reference, standards, ports, frequencies, terms },
    note: (message) => notes.add(message),
    warn: warnOnce((message) => {
      warnings.push(message);
      warn?.(message);
    }),
  });
  for (const kind of TERM_KINDS) {
    const at = terms[kind].findIndex((value) => !Number.isFinite(value));
    if (at < 0) continue;
    const frequency = frequencies[Math.floor(at / (2 * ports.length ** 2))];
    throw new InputError(`At ${formatQuantity(frequency, 'Hz')} these standards have no solution.`);
  }
  return {
    ...provenance,
    ...{ method, ports, terms, reference, notes: [...notes], warnings },
    createdAt: provenance.createdAt ?? new Date().toISOString(),
    emulated: provenance.emulated === true || standards.some(({ raw }) => hasMark(raw, EMULATED_MARK)),
  };
}

function usedStandards({ method, standards }: MeasuredStandards, warn?: Warn): Standard[] {
  const used = standards.filter(({ kind, name, place }) => {
    if (SOLVERS[method].uses.includes(kind)) return true;
    if (kind !== 'switch-term') {
      const fitting = Object.entries(SOLVERS).flatMap(([other, { uses }]) => (uses.includes(kind) ? [other] : []));
      throw new InputError(`${name}: ${method} uses no ${kind}. Methods that do: ${fitting.join(', ')}.`, place);
    }
    warn?.(`The switch term ${name} is not used: ${method} needs none.`);
    return false;
  });
  if (used.length === 0) throw new InputError('There are no standards.');
  for (const { name, raw, place } of used) {
    if (!sameGrid(raw.frequencies, used[0].raw.frequencies)) {
      throw new InputError(
        `${name} has ${describeGrid(raw.frequencies)}, but ${used[0].name} has ` +
          `${describeGrid(used[0].raw.frequencies)}. Measure every standard at the same frequencies.`,
        place,
      );
    }
    if (hasMark(raw, CORRECTED_MARK)) throw new InputError(`${name} is corrected already. Give its raw file.`, place);
  }
  return used;
}

function portsOf(measured: MeasuredStandards): number[] {
  const { method, standards } = measured;
  const ports = [...new Set(standards.flatMap((standard) => standard.ports))].sort((a, b) => a - b);
  if (method === 'sol') return ports;
  if (ports.length === 1) {
    throw new InputError(
      `Every standard is on port ${ports[0]}, and ${method} needs a thru, as { ports: [1, 2], raw: thru.s2p }. ` +
        'For one port, write method: sol.',
    );
  }
  if (ports.length > 2 && (method === 'trl' || method === 'one-path')) {
    throw new InputError(`${method} is for two ports, but the standards are on ${describePorts(ports)}.`);
  }
  if (method !== 'one-path') return ports;
  const driven = ports.filter((port) => standardsOf(measured, 'reflection', port).length > 0);
  if (driven.length > 1) {
    throw new InputError('one-path takes reflections on the driven port only. With both ports, write method: solt.');
  }
  return driven[0] === ports[1] ? ports.reverse() : ports;
}

function solveEachPort(problem: Problem): void {
  for (const port of problem.ports) solveOnePort(problem, port);
}

function solveByThrus(problem: Problem, solveThru: (problem: Problem, thru: Thru) => void): void {
  const thrus = standardsOf(problem, 'thru');
  // First, since a one-path analyser's recipe lacks port 2's reflections too, and this names the cause.
  for (const thru of thrus) requireBothDirections(problem, thru);
  solveEachPort(problem);
  for (const thru of thrus) solveThru(problem, thru);
  deriveMissingPaths(problem);
}

/** The device is turned round instead of the source, so the reverse terms are the forward ones. */
function solveOnePath(problem: Problem): void {
  const { ports, terms, frequencies } = problem;
  const [driven, receiving] = ports;
  const thru = soleStandard(problem, 'thru', driven, receiving);
  if (thru === undefined) throw new InputError('There is no thru. Add one, as { ports: [1, 2], raw: thru.s2p }.');
  solveOnePort(problem, driven);
  solveThruPath(problem, thru, receiving, driven);
  for (let point = 0; point < frequencies.length; point++) {
    terms.set(point, 1, 1, terms.get(point, 0, 0));
    terms.set(point, 0, 1, terms.get(point, 1, 0));
  }
}
