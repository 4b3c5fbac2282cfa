import { isCollection, visit } from 'yaml';
import { InputError } from '../errors.js';
import type { YamlDocument } from './document.js';

/** In a list `[0,5]` is two numbers, unless a unit follows. */
const FRACTION_IN_LIST = /^,\d+ *(?![eEdD][+-]?\d)[^\s\d.,\]}#+*/-][^,\]}\n]*/;
/** After a key, a bare number cannot be the next entry. */
const FRACTION_AFTER_KEY = /^,\d+[^:,\]}\n]*(?=[,}\n])/;

/** Inside brackets YAML splits `3,5 nH` at the comma, which would read as 3 H and 5 nH. */
export function refuseSplitDecimals({ document, text, placeAt }: YamlDocument): void {
  const refuse = (typed: string, offset: number): never => {
    throw new InputError(
      `Inside brackets, the comma in ${typed} separates two entries. ` +
        `Write ${typed.replace(',', '.')} for one value, or put a space after the comma for two.`,
      placeAt(offset),
    );
  };
  visit(document, {
    Scalar(key, { type, range, source = '' }) {
      if (type !== 'PLAIN' || !range || !/^[+-]?\d+$/.test(source)) return;
      const fraction = typeof key === 'number' ? FRACTION_IN_LIST : FRACTION_AFTER_KEY;
      const rest = fraction.exec(text.slice(range[1], range[1] + 40))?.[0].trimEnd();
      if (rest !== undefined) refuse(source + rest, range[0]);
    },
    // In `[0,5, 1,5]` the commas with a space after them show what the others are.
    Seq(_, { flow, range, items }) {
      if (!flow || !range || items.some(isCollection)) return;
      const written = text.slice(range[0], range[1]);
      if (/[.#'"]/.test(written) || !/[,;] /.test(written)) return;
      const tight = /(?<![\w,])[+-]?\d+,0*[1-9]\d*(?![\d,]*,\d)/.exec(written);
      if (tight !== null) refuse(tight[0], range[0] + tight.index);
    },
  });
}
