import { parseNumber, quote, wordsOf } from '#lib/core';
import { PARAMETER_KINDS, type ParameterKind } from '../parameters.js';
import type { Line, Source } from './source.js';

/** Each is a thousand of the one before. */
export const FREQUENCY_UNITS = ['Hz', 'kHz', 'MHz', 'GHz'] as const;
export type FrequencyUnit = (typeof FREQUENCY_UNITS)[number];

export const VALUE_FORMATS = ['RI', 'MA', 'DB'] as const;
export type ValueFormat = (typeof VALUE_FORMATS)[number];

export interface OptionLine {
  readonly line: Line;
  readonly unit: FrequencyUnit;
  readonly parameter: ParameterKind;
  readonly format: ValueFormat;
  /** Ω: none, one, or (version 1.1) one for each port. */
  readonly resistances: readonly number[];
}

export const DEFAULT_RESISTANCE = 50;

export function exponentOf(unit: FrequencyUnit): number {
  return 3 * FREQUENCY_UNITS.indexOf(unit);
}

/** The words of a line, less any "ohm" after a number. */
export function resistanceWords(text: string): string[] {
  return wordsOf(text.replace(/(?<=\d\.? ?)(ohms?\b|[\u03a9\u2126])/gi, ' '));
}

export function parseResistance(word: string, line: Line, source: Source): number {
  const resistance = parseNumber(word);
  if (resistance > 0 && Number.isFinite(resistance)) return resistance;
  throw source.error(line, `A reference must be a real resistance above 0 Ω, not ${quote(word)}.`);
}

/** Whether a line is an option line and nothing else, and so no title that happens to start with "#". */
export function readsAsOptions(content: string): boolean {
  if (!content.startsWith('#')) return false;
  const words = resistanceWords(content.slice(1));
  return /[a-z]/i.test(content) && words.every((word) => /^([kmg]?hz|[syzhg]|ri|ma|db|r?=?[\d.,]*)$/i.test(word));
}

/** Fields come in any order, so each is known by its value. */
export function parseOptionLine(line: Line, source: Source): OptionLine {
  const words = resistanceWords(line.content.slice(1).replace(/\bR ?=?(?= ?\d)/i, 'R '));
  const take = <Value extends string>(choices: readonly Value[], fallback: Value): Value => {
    const choiceOf = (word: string): Value | undefined =>
      choices.find((choice) => choice.toLowerCase() === word.toLowerCase());
    const at = words.findIndex(choiceOf);
    return at < 0 ? fallback : (choiceOf(words.splice(at, 1)[0]) ?? fallback);
  };
  const [unit, parameter, format] = [
    take(FREQUENCY_UNITS, 'GHz'),
    take(PARAMETER_KINDS, 'S'),
    take(VALUE_FORMATS, 'MA'),
  ];
  if (words.length > 0 && words[0].toUpperCase() !== 'R') {
    throw source.error(
      line,
      `${quote(words[0])} does not belong in the option line. It takes one unit (${FREQUENCY_UNITS.join(', ')}), one ` +
        `parameter (${PARAMETER_KINDS.join(', ')}), one format (${VALUE_FORMATS.join(', ')}) and R with a resistance.`,
    );
  }
  return {
    line,
    unit,
    parameter,
    format,
    resistances: words.slice(1).map((word) => parseResistance(word, line, source)),
  };
}
