import { isDeepStrictEqual } from 'node:util';
import { messageOf, RunError } from '#lib/core';
import { connectAnalyser, settingsChanges } from '#lib/instruments';
import type { Analyser, AnalyserSettings, Positions, SweepSettings, SwitchTerms } from '#lib/instruments';
import type { Network } from '#lib/network';
import { BenchLock } from '../locks/bench-lock.js';
import type { AnalyserRecord, Manifest } from '../run-folder/manifest.js';
import type { Connections } from '../setup/bench.js';
import { checkAnalyserSuits } from './analyser-suits.js';
import { ConnectedBoards, type BoardsOptions } from './connected-boards.js';
import { retrying, type Retry } from './retrying.js';

export interface BenchReport {
  readonly instruments: Manifest['instruments'];
  readonly settings: AnalyserSettings;
}

export interface BenchOptions extends BoardsOptions {
  /** Shown to another process that wants these instruments: "running plan.yaml". */
  readonly purpose: string;
  readonly onRetry?: (retry: Retry) => void;
  /** May refuse the analyser by throwing, before anything on the bench has changed. */
  readonly acceptAnalyser?: (analyser: AnalyserRecord) => void;
  /** The same, in place of the demand that it measure every S-parameter. */
  readonly acceptDriver?: (analyser: Analyser, ports: readonly number[]) => void;
  /** The analyser's own correction is switched off meanwhile. */
  readonly uncorrected?: boolean;
}

/**
 * The instruments of a bench, locked and driven together. After an instrument's fault it connects again and repeats
 * the step. `close` must follow `open`, whether or not that succeeded.
 */
export class ConnectedBench {
  private analyser?: Analyser;
  /** `identified`: nothing on it has changed. `interrupted`: its last set-up or sweep did not finish. */
  private stage: 'identified' | 'ready' | 'interrupted' = 'identified';
  private opened?: { readonly sweep: SweepSettings; readonly report: BenchReport };
  /** The analyser has once been set up as at `open`, so its own recovery holds it to those settings. */
  private isAsOpened = false;
  private readonly boards: ConnectedBoards;
  private readonly lock: BenchLock;

  constructor(
    private readonly connections: Connections,
    private readonly options: BenchOptions,
  ) {
    this.boards = new ConnectedBoards(connections.boards, options);
    this.lock = new BenchLock(options.purpose);
  }

  /** The analyser is not changed, nor RF switched on, until every board is in its safe state. */
  async open(sweep: SweepSettings): Promise<BenchReport> {
    await this.lock.holdAnalyser(this.connections.analyser.resource);
    for (const { address } of this.connections.boards) await this.lock.holdBoard(address);
    const { instruments, settings } = await this.retrying(() => this.setUp(sweep), true);
    const report = { instruments, settings };
    [this.opened, this.isAsOpened] = [{ sweep, report }, true];
    return report;
  }

  /** A sweep is returned only if every board held the state from before its start until after its end. */
  measure(positions: Positions): Promise<Network> {
    return this.retrying(async () => {
      const analyser = await this.restore();
      await this.boards.apply(positions);
      this.stage = 'interrupted';
      const network = await analyser.sweep();
      this.stage = 'ready';
      await this.boards.verify();
      return network;
    });
  }

  /** Needs a thru between the first two ports. */
  measureSwitchTerms(): Promise<SwitchTerms> {
    return this.retrying(async () => {
      const analyser = await this.restore();
      if (analyser.sweepSwitchTerms === undefined) throw new Error('This analyser gives no switch terms.');
      this.stage = 'interrupted';
      const terms = await analyser.sweepSwitchTerms();
      this.stage = 'ready';
      return terms;
    });
  }

  /** For a wait of unknown length: RF goes off and the switches go safe. The next sweep sets the analyser up again. */
  async rest(): Promise<void> {
    await this.handAnalyserBack();
    await this.retrying(async () => {
      await this.boards.connect();
      await this.boards.apply(new Map());
    });
  }

  /** RF goes off before the switches move. One instrument's failure does not stop the others' turn. */
  async close(): Promise<void> {
    await this.handAnalyserBack();
    await this.boards.close();
    await this.lock.release();
  }

  private retrying<Result>(work: () => Promise<Result>, stopOnRepeat: boolean = false): Promise<Result> {
    const onRetry = async (retry: Retry): Promise<void> => {
      this.options.onRetry?.(retry);
      // A board that restarts passes through levels that nobody chose, so RF is off until it is safe again.
      if (!this.boards.areReady && this.stage !== 'identified') await this.handAnalyserBack();
    };
    return retrying(work, { ...this.connections.recovery, signal: this.options.signal, onRetry, stopOnRepeat });
  }

  private async setUp(sweep: SweepSettings): Promise<BenchReport & { readonly analyser: Analyser }> {
    const { resource, ports } = this.connections.analyser;
    const analyser = (this.analyser ??= await this.identifyAnalyser());
    const record = { resource: resource.name, driver: analyser.driver, identity: analyser.identity, ports };
    await this.lock.holdIdentity(analyser.identity);
    (this.options.acceptDriver ?? checkAnalyserSuits)(analyser, ports);
    this.options.acceptAnalyser?.(record);
    await this.boards.connect();
    this.stage = 'interrupted';
    const settings = await analyser.configure(sweep, ports, { uncorrected: this.options.uncorrected });
    this.stage = 'ready';
    return { analyser, instruments: { analyser: record, boards: this.boards.records }, settings };
  }

  private async identifyAnalyser(): Promise<Analyser> {
    const { signal, warn, onTraffic } = this.options;
    const { resource, channel, timeout } = this.connections.analyser;
    const trace = onTraffic?.bind(undefined, 'analyser');
    const analyser = await connectAnalyser(resource, { channel, timeout, signal, warn, trace });
    const { identity } = analyser;
    if (isDeepStrictEqual(this.opened?.report.instruments.analyser.identity ?? identity, identity)) return analyser;
    await analyser.close();
    throw new RunError(`Another analyser now answers at ${resource.name}: ${identity.model} ${identity.serialNumber}.`);
  }

  /** Mends whatever the last attempt left broken. */
  private async restore(): Promise<Analyser> {
    if (this.opened === undefined) throw new Error('The bench must be opened before it measures.');
    if (this.analyser !== undefined && this.boards.areReady && this.isAsOpened) {
      if (this.stage === 'interrupted') await this.analyser.recover();
      this.stage = 'ready';
      return this.analyser;
    }
    this.isAsOpened = false;
    const { analyser, settings } = await this.setUp(this.opened.sweep);
    const changes = settingsChanges(this.opened.report.settings, settings);
    if (changes.length > 0) {
      throw new RunError(`After reconnecting, the analyser measures otherwise than before: ${changes.join('; ')}.`);
    }
    this.isAsOpened = true;
    return analyser;
  }

  private async handAnalyserBack(): Promise<void> {
    const { analyser } = this;
    [this.analyser, this.stage] = [undefined, 'identified'];
    await analyser?.close().catch((error: unknown) => {
      this.options.warn(`RF may still be on, and the analyser's settings changed. ${messageOf(error)}`);
    });
  }
}
