import { quote, unquote } from '#lib/scpi';
import type { Change } from './borrowed-settings.js';
import { CorrectionSwitch } from './correction-switch.js';
import type { Request } from './driver.js';
import { ScpiDriver, type Correction, type SweepHeaders } from './scpi-driver.js';
import { borrowTraceSlots, selectTraceSlot } from './trace-slots.js';

/** s */
const MODE_CHANGE = 30;

/** The Keysight FieldFox, in its network analyser mode. Its byte order is unconfirmed, so the data is text. */
export class FieldFoxAnalyser extends ScpiDriver {
  readonly driver: string = 'fieldfox';
  protected override readonly mostPorts: number = 2;
  protected override readonly averagesOnHost: boolean = true;
  protected override readonly readsBack: boolean = false;
  protected override readonly hasConfirmedRfSwitch: boolean = false;
  /** The user's own: `SENS:CORR` counts the factory's calibration too. */
  private readonly correction = new CorrectionSwitch(this.session, 'SENS:CORR:USER');
  private operatorsMode?: string;

  protected get headers(): SweepHeaders {
    return {
      start: 'SENS:FREQ:STAR',
      stop: 'SENS:FREQ:STOP',
      points: 'SENS:SWE:POIN',
      ifBandwidth: 'SENS:BWID',
      power: 'SOUR:POW',
    };
  }

  protected async takeControl(): Promise<Change[]> {
    const mode = unquote(await this.session.query('INST?'));
    this.operatorsMode ??= mode;
    // Only if need be, since a change of mode resets its settings.
    if (mode !== 'NA') await this.selectMode('NA');
    return [
      { header: 'INST', value: 'NA' },
      ...(await this.borrowed.change({ header: 'INIT:CONT', value: '0', usual: '1' })),
    ];
  }

  protected acquisition(): Change[] {
    return [
      { header: 'SENS:AVER:COUN', value: 1 },
      { header: 'FORM', value: 'ASC,0', usual: 'ASC,0' },
    ];
  }

  protected defineTraces(parameters: readonly string[]): Promise<string[]> {
    return borrowTraceSlots(this.borrowed, 'CALC', parameters);
  }

  protected override noteCorrection(): Promise<string[]> {
    return this.correction.note();
  }

  protected settleCorrection({ uncorrected }: Request): Promise<Correction> {
    return this.correction.settle(uncorrected, this.settings);
  }

  protected triggerCommands(): string[] {
    return ['SENS:AVER:CLE', 'INIT:IMM'];
  }

  protected readAxis(): Promise<Float64Array> {
    return this.readNumbers('SENS:FREQ:DATA?');
  }

  protected readTrace(index: number): Promise<Float64Array> {
    this.session.write(`CALC:PAR${index + 1}:SEL`);
    return this.readNumbers('CALC:DATA:SDATA?');
  }

  protected override async restore(): Promise<string[]> {
    await selectTraceSlot(this.session, 'CALC');
    const refused = [...(await super.restore()), ...(await this.correction.giveBack())];
    if (this.operatorsMode !== undefined && this.operatorsMode !== 'NA') await this.selectMode(this.operatorsMode);
    return refused;
  }

  private async selectMode(mode: string): Promise<void> {
    const command = `INST:SEL ${quote(mode)}`;
    this.session.write(command);
    await this.session.query('*OPC?', this.session.timeout + MODE_CHANGE);
    await this.session.checkErrors(command);
  }
}
