/** Where in a user's file something is wrong. Lines and columns count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** Receives what the user should know but that does not stop the work. */
export type Warn = (message: string) => void;

/** `file:line:column: message`, the form that editors and terminals link. */
export function atPlace(place: Place | undefined, message: string): string {
  const parts = [place?.file, place?.line, place?.line === undefined ? undefined : place.column];
  const prefix = parts.filter((part) => part !== undefined).join(':');
  return prefix === '' ? message : `${prefix}: ${message}`;
}

/** The user's file or argument is wrong: exit status 2. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(
    readonly reason: string,
    readonly place?: Place,
    options?: ErrorOptions,
  ) {
    super(atPlace(place, reason), options);
  }
}

/** Good input could not be carried through: exit status 3. */
export class RunError extends Error {
  override readonly name: string = 'RunError';
}

/** An instrument did not answer, or answered wrongly: exit status 3. */
export class InstrumentError extends RunError {
  override readonly name: string = 'InstrumentError';
}

/** Runs `work`, and gives `place` to an input error that has none of its own. */
export function withPlace<Result>(place: Place, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError && error.place === undefined) {
      throw new InputError(error.reason, place, { cause: error });
    }
    throw error;
  }
}

const LONGEST_QUOTE = 40;

/** A piece of a user's file, fit for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
