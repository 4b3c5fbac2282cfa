import { InstrumentError } from '#lib/core';
import { decodeNumbers, isValidReading, parseDecimal, type BinaryFormat, type ScpiSession } from '#lib/scpi';
import type { AnalyserOptions } from './analyser-options.js';
import type { AnalyserIdentity, AnalyserSettings, SweepSettings } from './analyser.js';
import { BorrowedSettings, type Change } from './borrowed-settings.js';
import { Driver, parametersAmong, RF_STAYS_ON, USUAL_IMPEDANCE, type Request, type Traces } from './driver.js';
import { Patience } from './patience.js';
import { isAxisOf } from './read-back.js';
import { SetUpWatch } from './set-up-watch.js';

export type Correction = AnalyserSettings['correction'];

/** The header of each setting of the sweep. */
export type SweepHeaders = Readonly<Record<Exclude<keyof SweepSettings, 'averages'>, string>>;

/** 64 bits, because float32 holds 2.4 GHz only to 256 Hz. */
const FORMAT: BinaryFormat = { bits: 64, littleEndian: true };

/** s a point, for retuning: several times what the slowest of these analysers takes. */
const POINT_OVERHEAD = 1e-3;

/** The course of a measurement on a SCPI analyser. A family fills in its commands. It never presets. */
export abstract class ScpiDriver extends Driver {
  protected readonly borrowed: BorrowedSettings;
  /** What switches RF off. */
  protected readonly rfOff: string = 'OUTP OFF';
  protected readonly hasConfirmedRfSwitch: boolean = true;
  /** What abandons a sweep. It may be refused. */
  protected readonly abort: string = 'ABOR';
  /** Whether the query form of each setting is confirmed. */
  protected readonly readsBack: boolean = true;
  private watches: { before?: SetUpWatch; after?: SetUpWatch } = {};
  private isTouched = false;
  private wasInterrupted = false;
  /** During the hand-back. */
  private hasAnswered = false;
  /** s, the last wait for a sweep, if that did not end. */
  private overrun = 0;
  private readonly patience = new Patience();

  constructor(
    protected readonly session: ScpiSession,
    identity: AnalyserIdentity,
    options: AnalyserOptions,
  ) {
    super(session.resource.name, identity, options);
    this.borrowed = new BorrowedSettings(session, this.warn);
  }

  async close(): Promise<void> {
    const { session } = this;
    session.ignoreAbort();
    try {
      if (!this.isTouched) return;
      // A connection can be dead without our knowing; then the second attempt makes a new one.
      const isFresh = !session.isConnected;
      await this.handBack().catch((error: unknown) => {
        if (session.isConnected || (isFresh && !this.hasAnswered) || !(error instanceof InstrumentError)) throw error;
        return this.handBack();
      });
    } finally {
      this.isTouched = false;
      session.close();
    }
  }

  protected abstract get headers(): SweepHeaders;
  /** Stops the sweeping, and makes the sweep linear and ours to trigger. Returns the changes to watch. */
  protected abstract takeControl(): Promise<Change[]>;
  /** The averaging and the data format. */
  protected abstract acquisition(request: Request): Change[];
  /** Returns the queries that watch the definitions. */
  protected abstract defineTraces(parameters: readonly string[]): Promise<string[]>;
  /** Sets the correction as the request wants it, and says what it then is. */
  protected abstract settleCorrection(request: Request): Promise<Correction>;
  /** The commands for one whole measurement, which `*OPC?` then waits for. */
  protected abstract triggerCommands(settings: AnalyserSettings): string[];
  protected abstract readAxis(settings: AnalyserSettings): Promise<Float64Array>;
  protected abstract readTrace(index: number, parameter: string, settings: AnalyserSettings): Promise<Float64Array>;

  /** Before anything is changed. Returns the queries that watch what it noted. */
  protected noteCorrection(): Promise<string[]> {
    return Promise.resolve([]);
  }

  protected readAverages(requested: number): Promise<number> {
    return Promise.resolve(requested);
  }

  protected systemImpedance(): Promise<number | undefined> {
    return this.optionalNumber('SENS:CORR:IMP?');
  }

  protected async switchRfOn(): Promise<string[]> {
    if (this.hasConfirmedRfSwitch) await this.session.command('OUTP ON');
    else if (!(await this.session.commandOptional('OUTP ON'))) return [];
    return ['OUTP?'];
  }

  /** s, for one sweep of one port. By default an estimate with a wide margin. */
  protected sweepTime({ points, ifBandwidth }: SweepSettings): Promise<number> {
    return Promise.resolve(points * (2 / ifBandwidth + POINT_OVERHEAD));
  }

  /** Removes what we added and puts the settings back. Returns the commands that were refused. */
  protected restore(): Promise<string[]> {
    return this.borrowed.giveBack();
  }

  protected async switchRfOff(): Promise<void> {
    if (this.hasConfirmedRfSwitch) await this.session.command(this.rfOff);
    else if (!(await this.session.commandOptional(this.rfOff))) this.warn(RF_STAYS_ON);
  }

  protected async setUp(request: Request): Promise<AnalyserSettings> {
    const { session, headers } = this;
    if (!session.isConnected) await this.reconnect();
    this.isTouched = true;
    await session.drainErrors();
    const control = await this.takeControl();
    if (this.wasInterrupted) {
      // A sweep from before the failure must not end in our data, nor make the analyser ignore our trigger.
      await session.commandOptional(this.abort);
      await session.query('*OPC?', session.timeout + this.overrun);
      this.wasInterrupted = false;
    }
    const correctionQueries = await this.noteCorrection();
    const sweep = (Object.keys(headers) as (keyof SweepHeaders)[]).map((key) => ({
      header: headers[key],
      value: request[key],
      twice: key === 'start',
      isReadable: this.readsBack,
    }));
    const changes = await this.borrowed.change(...sweep, ...this.acquisition(request));
    const definitions = await this.defineTraces(parametersAmong(request.ports));
    const correction = await this.settleCorrection(request);
    if (request.uncorrected && correction !== 'off') {
      this.warn(`The analyser's own correction could not be switched off for certain. It must stay as it is now.`);
    }
    const ohms = await this.systemImpedance();
    if (!ohms) this.warn(`The analyser did not give its system impedance, so ${USUAL_IMPEDANCE} Ω is assumed.`);
    const referenceImpedance = ohms || USUAL_IMPEDANCE;

    // Watched from before the read-back, so that no change can fall between the two.
    const after = await SetUpWatch.begin(session, [...control, ...changes], [...definitions, ...correctionQueries]);
    const actual = await this.readBack(request);
    // Only now, when the power is known to be no higher than was asked for.
    await after.add(await this.switchRfOn());
    this.watches = { before: after.only(control), after };
    return { ...actual, correction, referenceImpedance };
  }

  protected async acquire({ ports }: Request, settings: AnalyserSettings): Promise<Traces> {
    return this.measure(parametersAmong(ports), 0, ports.length, settings);
  }

  /** Sweeps, and reads the traces from the one at `first` on. */
  protected async measure(
    parameters: readonly string[],
    first: number,
    ports: number,
    settings: AnalyserSettings,
  ): Promise<Traces> {
    const { session } = this;
    await this.watches.before?.check();
    await this.trigger(ports, settings);
    try {
      const frequencies = Array.from(await this.readAxis(settings));
      if (!isAxisOf(settings, frequencies)) throw this.error('swept other frequencies than those that were set');
      const traces: Float64Array[] = [];
      for (const [index, parameter] of parameters.entries()) {
        traces.push(this.checkTrace(await this.readTrace(first + index, parameter, settings), parameter, frequencies));
      }
      // A refused selection would have returned the trace before it once more.
      await session.checkErrors('the reading of its traces');
      return { frequencies, traces };
    } finally {
      // Last, so that it covers the whole measurement. What it finds also explains a failure best.
      if (session.isConnected) await this.watches.after?.check();
    }
  }

  protected async reconnect(): Promise<void> {
    this.wasInterrupted = this.isTouched;
    // An analyser may hold every connection until the sweep that we gave up on has ended.
    await this.session.connect([], this.session.timeout + this.overrun);
  }

  protected async readNumbers(query: string): Promise<Float64Array> {
    return decodeNumbers(await this.session.queryReply(query), FORMAT);
  }

  /** A number from a query that the instrument may lack. */
  protected async optionalNumber(query: string): Promise<number | undefined> {
    const value = parseDecimal((await this.session.queryOptional(query)) ?? '');
    return isValidReading(value) ? value : undefined;
  }

  private async trigger(ports: number, settings: AnalyserSettings): Promise<void> {
    const { session } = this;
    const sweeps = ports * (this.averagesOnHost ? 1 : settings.averages);
    const deadline = this.patience.allow(2 * sweeps * (await this.sweepTime(settings)) + session.timeout);
    const commands = this.triggerCommands(settings);
    const began = performance.now();
    for (const command of commands) session.write(command);
    const completion = await session.queryNumber('*OPC?', deadline).catch((error: unknown) => {
      if (this.patience.noteWait(began, deadline)) this.overrun = deadline;
      throw error;
    });
    this.overrun = 0;
    if (completion !== 1) throw this.error(`answered *OPC? with ${completion}`);
    await session.checkErrors('the sweep');
  }

  private async readBack(request: Request): Promise<SweepSettings> {
    const read = async (key: keyof SweepHeaders): Promise<number> => {
      const query = `${this.headers[key]}?`;
      const value = await (this.readsBack ? this.session.queryNumber(query) : this.optionalNumber(query));
      if (value === undefined) this.warn(`The analyser did not answer ${query}, so the value asked for is recorded.`);
      return value ?? request[key];
    };
    const actual = {
      start: await read('start'),
      stop: await read('stop'),
      points: await read('points'),
      ifBandwidth: await read('ifBandwidth'),
      power: await read('power'),
      averages: request.averages > 1 ? await this.readAverages(request.averages) : 1,
    };
    this.judge(request, actual);
    return actual;
  }

  private async handBack(): Promise<void> {
    const { session } = this;
    this.hasAnswered = false;
    // Ahead of any query, which an analyser that is still sweeping may never answer.
    if (session.isConnected) session.write(this.rfOff);
    else await session.connect([this.rfOff, this.abort]);
    await session.drainErrors();
    this.hasAnswered = true;
    const refused = await this.restore();
    await this.switchRfOff();
    if (refused.length > 0) throw this.error(`refused its own former settings: ${refused.join('; ')}`);
  }
}
