import { unquote, type ScpiSession } from '#lib/scpi';

/** Our own traces on a channel, beside the operator's. They are known by the order of their definition. */
export interface OwnTraces {
  /** Replaces those that we had. Returns the queries that watch them. */
  define(parameters: readonly string[]): Promise<string[]>;
  /** Makes a trace the one that is read, and returns the start of its queries. */
  select(index: number): string;
  /** Removes what `define` added, even if that failed half-way. */
  remove(): Promise<void>;
}

const NAME_PREFIX = 'modalbench_';

/** The form that every PNA has, and Rohde & Schwarz with other words. */
export class NamedTraces implements OwnTraces {
  private names: string[] = [];
  private operatorsSelection?: string;
  private readonly calculate: string;

  constructor(
    private readonly session: ScpiSession,
    private readonly channel: number,
    private readonly words: { readonly define: string; readonly catalogue: string },
  ) {
    this.calculate = `CALC${channel}`;
  }

  async define(parameters: readonly string[]): Promise<string[]> {
    const { session, calculate, words } = this;
    this.operatorsSelection ??= unquote((await session.queryOptional(`${calculate}:PAR:SEL?`)) ?? '');
    // Also those that a killed process left behind.
    for (const name of (await this.catalogue()).filter(isOurs))
      await session.command(`${calculate}:PAR:DEL ${quoted(name)}`);
    this.names = parameters.map((parameter) => `${NAME_PREFIX}${this.channel}_${parameter.replace(/\W/g, '')}`);
    for (const [index, parameter] of parameters.entries()) {
      await session.command(`${calculate}:${words.define} '${this.names[index]}','${parameter}'`);
    }
    return [`${calculate}:${words.catalogue}`];
  }

  select(index: number): string {
    this.session.write(`${this.calculate}:PAR:SEL '${this.names[index]}'`);
    return this.calculate;
  }

  async remove(): Promise<void> {
    const { session, calculate, operatorsSelection: selection } = this;
    if (selection === undefined) return;
    const catalogue = await this.catalogue();
    for (const name of catalogue.filter(isOurs)) await session.commandOptional(`${calculate}:PAR:DEL ${quoted(name)}`);
    if (selection !== '' && !isOurs(selection)) {
      await session.commandOptional(`${calculate}:PAR:SEL ${quoted(selection)}`);
    }
  }

  private async catalogue(): Promise<string[]> {
    return unquote(await this.session.query(`${this.calculate}:${this.words.catalogue}`)).split(',');
  }
}

/** Operators name their traces as they like. */
function quoted(name: string): string {
  return `'${name.replaceAll("'", "''")}'`;
}

function isOurs(name: string): boolean {
  return name.toLowerCase().startsWith(NAME_PREFIX);
}

/** The form of the Streamline and E5080 models. */
export class NumberedMeasurements implements OwnTraces {
  private prefixes: string[] = [];

  constructor(
    private readonly session: ScpiSession,
    private readonly channel: number,
  ) {}

  async define(parameters: readonly string[]): Promise<string[]> {
    const { session, channel } = this;
    await this.remove();
    // Numbers are unique across all channels, but only the catalogue of one channel is confirmed.
    const catalogue = `SYST:MEAS:CAT? ${channel}`;
    const inUse = (await session.queryOptional('SYST:MEAS:CAT?')) ?? (await session.query(catalogue));
    const first = Math.max(0, ...(inUse.match(/\d+/g) ?? []).map(Number)) + 1;
    for (const [index, parameter] of parameters.entries()) {
      const prefix = `CALC${channel}:MEAS${first + index}`;
      this.prefixes.push(prefix);
      await session.command(`${prefix}:DEF "${parameter}"`);
    }
    return [catalogue, `CALC${channel}:PAR:CAT:EXT?`];
  }

  select(index: number): string {
    return this.prefixes[index];
  }

  async remove(): Promise<void> {
    // One whose definition was refused cannot be deleted, which is no fault.
    for (const prefix of this.prefixes) await this.session.commandOptional(`${prefix}:DEL`);
    this.prefixes = [];
  }
}
