import { basename, join, relative } from 'node:path';
import { stringify } from 'yaml';
import { describePorts, isBuiltInKit, selectPorts, solveRecipe, writeCalibration } from '#lib/calibration';
import type { Calibration, Kit } from '#lib/calibration';
import { InputError, RunError, writeFileAtomically, type Warn } from '#lib/core';
import { isEmulator, type SweepSettings } from '#lib/instruments';
import { createNetwork, formatTouchstone, type Network } from '#lib/network';
import { ComplexMatrix } from '#lib/numerics';
import { EMULATED_COMMENT } from '../run-folder/run-writer.js';
import type { BenchReport, ConnectedBench } from '../sequence/connected-bench.js';
import type { BoardsOptions } from '../sequence/connected-boards.js';
import type { BenchOperator, Hookup } from '../sequence/hookup.js';
import type { Procedure } from '../setup/correction-setup.js';
import { StandardChecks, type Reading } from './standard-checks.js';
import { describeStep, type Step, type Steps } from './steps.js';

export const CALIBRATION_FILE = 'calibration.json';
export const RECIPE_FILE = 'recipe.yaml';
const SWITCH_TERM_FILES = { forward: 'switch_forward.s1p', reverse: 'switch_reverse.s1p' };
/** Tries of one standard, and rounds of a group of them, since the fault may lie with an earlier one. */
const [MOST_TRIES, MOST_ROUNDS] = [2, 3];

export interface PreparedProcedure {
  readonly procedure: Procedure;
  readonly kit?: Kit;
  readonly steps: Steps;
  readonly sweep: SweepSettings;
}

export interface CalibrationOptions extends BoardsOptions {
  /** For the raw sweeps, the recipe and the result. */
  readonly folder: string;
  readonly onProgress?: (message: string) => void;
}

/** The dialogue with the operator on an open bench, and the files that it leaves. */
export class CalibrationSession {
  private readonly startedAt = new Date().toISOString();
  private readonly measured = new Set<Step>();
  private readonly ports: readonly number[];
  private readonly reference: number;
  private hasSwitchTerms = false;

  constructor(
    private readonly prepared: PreparedProcedure,
    private readonly bench: ConnectedBench,
    private readonly report: BenchReport,
    private readonly operator: BenchOperator,
    private readonly options: CalibrationOptions,
  ) {
    this.ports = report.instruments.analyser.ports;
    this.reference = prepared.kit?.reference ?? report.settings.referenceImpedance;
  }

  async run(): Promise<Calibration> {
    const { reflections, links, verification } = this.prepared.steps;
    const bare = await this.sweep(`Leave the cable ends of ${describePorts(this.ports)} bare.`, { kind: 'bare' });
    await this.keep(`bare.s${bare.ports}p`, bare);
    const checks = new StandardChecks(bare, this.ports, this.reference);
    for (const steps of reflections) await this.measureGroup(steps, checks, (readings) => checks.ofPort(readings));
    if (links.length > 0) await this.measureGroup(links, checks, () => this.checkLinks());

    for (const [at, step] of verification.entries()) {
      let lead = 'To verify: ';
      for (let tries = 0; tries < MOST_TRIES; tries++) {
        await this.measure(step, lead);
        const result = (await this.solve()).verification?.[at];
        if (result === undefined || result.passed) break;
        lead = `That is off by ${result.largestError.toPrecision(2)}, and ${result.tolerance} is allowed. Once more: `;
      }
    }
    const calibration = await this.solve(this.options.warn);
    await writeCalibration(join(this.options.folder, CALIBRATION_FILE), calibration);
    return calibration;
  }

  private async measureGroup(
    steps: readonly Step[],
    checks: StandardChecks,
    checkAll: (readings: readonly Reading[]) => Promise<string | undefined> | string | undefined,
  ): Promise<void> {
    let doubt: string | undefined;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const readings: Reading[] = [];
      let lead = doubt === undefined ? '' : `${doubt} Starting these standards again: `;
      for (const step of steps) {
        for (let tries = 0; tries < MOST_TRIES; tries++) {
          const reading = { step, raw: await this.measure(step, lead) };
          doubt = checks.ofReading(reading, readings);
          lead = doubt === undefined ? '' : `${doubt} Once more: `;
          if (doubt !== undefined) continue;
          readings.push(reading);
          break;
        }
        if (doubt !== undefined) break;
      }
      doubt ??= await checkAll(readings);
      if (doubt === undefined) return;
    }
    throw new RunError(`The standards were refused ${MOST_ROUNDS} times. ${doubt}`);
  }

  private async checkLinks(): Promise<string | undefined> {
    if (this.prepared.steps.needsSwitchTerms) {
      const terms = await this.bench.measureSwitchTerms();
      for (const direction of ['forward', 'reverse'] as const) {
        const s = terms[direction].map((term) => ComplexMatrix.from(1, 1, () => term));
        await this.keep(SWITCH_TERM_FILES[direction], createNetwork(terms.frequencies, s));
      }
      this.hasSwitchTerms = true;
      await this.writeRecipe();
    }
    return this.solve().then(
      () => undefined,
      (error: unknown) => {
        if (error instanceof InputError) return error.reason;
        throw error;
      },
    );
  }

  private async measure(step: Step, lead: string): Promise<Network> {
    const { ports, nominal, file } = step;
    const whole = await this.sweep(`${lead}Connect ${describeStep(step)}.`, { kind: 'standard', ports, nominal });
    const raw = selectPorts(
      whole,
      ports.map((port) => this.ports.indexOf(port)),
    );
    await this.keep(file, raw);
    this.measured.add(step);
    await this.writeRecipe();
    return raw;
  }

  private async sweep(text: string, hookup: Hookup): Promise<Network> {
    await this.operator.ask({ text, hookup }, this.options.signal);
    return this.bench.measure(new Map());
  }

  private keep(file: string, network: Network): Promise<void> {
    const emulated = isEmulator(this.report.instruments.analyser.identity);
    const comments = [...(emulated ? [EMULATED_COMMENT] : []), `Raw sweep of ${new Date().toISOString()}`];
    return writeFileAtomically(join(this.options.folder, file), formatTouchstone({ ...network, comments }));
  }

  /** From the files, so that the recipe is known to give this very result. */
  private solve(warn: Warn = () => undefined): Promise<Calibration> {
    return solveRecipe(join(this.options.folder, RECIPE_FILE), warn);
  }

  private writeRecipe(): Promise<void> {
    const { procedure, steps } = this.prepared;
    const { folder } = this.options;
    const entries = (all: readonly Step[]): object[] =>
      all.filter((step) => this.measured.has(step)).map(({ ports, file, entry }) => ({ ports, raw: file, ...entry }));
    const { manufacturer, model, serialNumber } = this.report.instruments.analyser.identity;
    const { start, stop, points, ifBandwidth, power, averages, correction } = this.report.settings;
    // The recipe's forward direction is from its lowest port, and the analyser's from the first that was configured.
    const [first, second] = this.ports;
    const recipe = {
      version: 1,
      method: procedure.method,
      kit: procedure.kit && kitAsWritten(procedure.kit, folder),
      reference: this.reference,
      measuredAt: this.startedAt,
      analyser: { manufacturer, model, serialNumber: serialNumber || 'none' },
      sweep: { start, stop, points, ifBandwidth, power, averages, ...(correction !== 'unknown' && { correction }) },
      standards: entries([...steps.reflections.flat(), ...steps.links]),
      switchTerms: this.hasSwitchTerms
        ? { [second]: SWITCH_TERM_FILES.forward, [first]: SWITCH_TERM_FILES.reverse }
        : undefined,
      verification: entries(steps.verification),
    };
    return writeFileAtomically(join(folder, RECIPE_FILE), stringify(recipe, { aliasDuplicateObjects: false }));
  }
}

/** A kit that comes with modalbench goes by its name, so that the recipe can be solved on another computer. */
function kitAsWritten(file: string, folder: string): string {
  return isBuiltInKit(file) ? basename(file, '.yaml') : relative(folder, file).replaceAll('\\', '/');
}
