import { unquote, type ScpiSession } from '#lib/scpi';
import type { Change } from './borrowed-settings.js';

const SYNONYMS: Partial<Record<string, string>> = { ON: '1', TRUE: '1', OFF: '0', FALSE: '0' };

/** The answers that an instrument gave once it was set up, to notice when someone has changed it since. */
export class SetUpWatch {
  private constructor(
    private readonly session: ScpiSession,
    private readonly answers: Map<string, string>,
  ) {}

  /** Fails if a choice is already not what was set. Numbers are left to the read-back, since they get rounded. */
  static async begin(
    session: ScpiSession,
    changes: readonly Change[],
    queries: readonly string[],
  ): Promise<SetUpWatch> {
    const watch = new SetUpWatch(session, new Map());
    await watch.add([...changes.map(({ header }) => `${header}?`), ...queries]);
    for (const { header, value } of changes) {
      const answer = watch.answers.get(`${header}?`);
      if (typeof value === 'number' || answer === undefined || isSameChoice(value, answer)) continue;
      throw session.error(`answered ${header}? with ${answer.slice(0, 40)} after it was set to ${value}`);
    }
    return watch;
  }

  /** A query that the instrument lacks is not watched. */
  async add(queries: readonly string[]): Promise<void> {
    for (const query of queries) {
      const answer = await this.session.queryOptional(query);
      if (answer !== undefined) this.answers.set(query, answer);
    }
  }

  only(changes: readonly Change[]): SetUpWatch {
    const kept = [...this.answers].filter(([query]) => changes.some(({ header }) => query === `${header}?`));
    return new SetUpWatch(this.session, new Map(kept));
  }

  async check(): Promise<void> {
    for (const [query, expected] of this.answers) {
      const answer = await this.session.query(query);
      if (answer === expected) continue;
      const [was, is] = [expected, answer].map((text) => text.slice(0, 120));
      throw this.session.error(`was changed since it was set up: ${query} gave ${was}, and now gives ${is}`);
    }
  }
}

/** `REAL,64` is `REAL,+64`, `ON` is `1`, and `ASC` is `ASCII` or `ASC,0`. */
function isSameChoice(sent: string, answer: string): boolean {
  const [ours, theirs] = [sent, answer].map((text) => {
    const plain = unquote(text)
      .toUpperCase()
      .replace(/[+\s]|,\+?0$/g, '');
    return SYNONYMS[plain] ?? plain;
  });
  return (theirs.startsWith(ours) || ours.startsWith(`${theirs},`)) && !/\d/.test(theirs.slice(ours.length));
}
