import { InputError, type Place, type YamlFile } from '#lib/core';
import { byteTemplate, fieldsOf, fillTemplate, groupingOf, malformedField, numericFieldsOf } from '#lib/instruments';
import type { CommandControl, PinControl, TemplateProtocol, TemplateQuery, TemplateWiring } from '#lib/instruments';
import type { BoardSource } from './board-schema.js';
import { Owners, refuseKeys, resolvePositions, safeSetting, type ControlSite } from './control-checks.js';
import { resolvePinControl } from './pin-controls.js';

type Source = BoardSource<'serial'>;
type At = ControlSite['at'];

const TERMINATORS = { CR: '\r', LF: '\n', CRLF: '\r\n', none: '' } as const;

/** s. A board that cannot be asked may be an Arduino, which opening the port has just restarted. */
const BLIND_STARTUP = 2.5;

/** A double holds a mask of this many bits with room to spare. */
const MOST_MASK_BITS = 48;

export function resolveTemplateWiring(
  source: Source,
  sites: readonly ControlSite[],
  file: Pick<YamlFile<unknown>, 'placeOf'>,
): TemplateWiring {
  const at: At = (...path) => file.placeOf(['protocol', ...path]);
  const protocol = resolveProtocol(source, at);
  const owners = new Owners();
  const controls = sites.map((site) => {
    const control = source.controls[site.name];
    if (control.set !== undefined || control.values !== undefined) return commandControl(site, control, protocol);
    refuseKeys(site, control, ['read'], 'pins');
    if (protocol.setAll === undefined && protocol.setHigh === undefined) {
      const reason = `To set the pins of "${site.name}", the protocol needs setAll, or setHigh and setLow.`;
      throw new InputError(reason, site.at('pins'));
    }
    const advice = 'Give the protocol a setAll command, if the board has one.';
    return checkPins(
      site,
      resolvePinControl(site, control, { owners, groupOf: groupingOf(protocol), advice }),
      protocol,
    );
  });
  return { driver: 'serial', baudRate: source.baudRate, protocol, controls };
}

function resolveProtocol({ protocol: written, controls }: Source, at: At): TemplateProtocol {
  const { bytes, read, identify, readAll, greeting } = written;
  const template = (key: 'setHigh' | 'setLow' | 'setAll', field: string): string | undefined =>
    written[key] && checkTemplate(written[key], bytes, at(key), [field], ['sum']);
  if ((written.setHigh === undefined) !== (written.setLow === undefined)) {
    throw new InputError('setHigh and setLow go together.', at());
  }
  if (bytes && written.prompt !== undefined) throw new InputError('A protocol of bytes has no prompt.', at('prompt'));
  if (read !== undefined && read.high === read.low) {
    throw new InputError('The replies for high and for low must differ.', at('read', 'low'));
  }
  const canBeAsked = [identify, read, readAll, ...Object.values(controls).map((each) => each.read)].some(Boolean);
  const { acknowledgement } = written;
  const reply = (key: 'high' | 'low'): string =>
    checkTemplate(read?.[key] ?? '', bytes, at('read', key), [], ['pin', 'any', 'sum']);
  return {
    ...written,
    terminator: TERMINATORS[written.terminator ?? (bytes ? 'none' : 'LF')],
    startup: written.startup ?? (canBeAsked || greeting !== undefined ? 0 : BLIND_STARTUP),
    greeting: greeting && fillTemplate(checkTemplate(greeting, bytes, at('greeting'), [], []), {}),
    acknowledgement:
      acknowledgement &&
      checkTemplate(acknowledgement, bytes, at('acknowledgement'), [], ['pin', 'mask', 'value', 'any', 'sum']),
    identify: checkQuery(identify, bytes, (key) => at('identify', key), []),
    setHigh: template('setHigh', 'pin'),
    setLow: template('setLow', 'pin'),
    setAll: template('setAll', 'mask'),
    read: read && {
      send: checkTemplate(read.send, bytes, at('read', 'send'), ['pin'], ['sum']),
      high: reply('high'),
      low: reply('low'),
    },
    readAll: checkQuery(readAll, bytes, (key) => at('readAll', key), ['mask']),
  };
}

function commandControl(
  site: ControlSite,
  source: Source['controls'][string],
  { bytes }: TemplateProtocol,
): CommandControl {
  const { name, at } = site;
  if (source.set === undefined || source.values === undefined) {
    throw new InputError(`"${name}" needs both set and values.`, at());
  }
  refuseKeys(site, source, ['pins', 'truthTable', 'codes', 'between'], 'values');
  const set = checkTemplate(source.set, bytes, at('set'), ['value'], ['sum']);
  const positions = resolvePositions(site, 'values', source.values, 'value', (value, place) => {
    if (!numericFieldsOf(set).includes('value')) return checkCharacters(value, place);
    const isWhole = /^(\d+|0x[\da-f]+|0b[01]+)$/i.test(value);
    if (isWhole && Number(value) <= (bytes ? 255 : Number.MAX_SAFE_INTEGER)) return String(Number(value));
    throw new InputError(`"${value}" must be ${bytes ? 'a byte' : 'a whole number'} to go into its command.`, place);
  });
  const read = checkQuery(source.read, bytes, (key) => at('read', key), ['value']);
  return { name, kind: 'values', set, read, positions, safe: safeSetting(site, positions, source.safe) };
}

function checkPins({ at }: ControlSite, control: PinControl, protocol: TemplateProtocol): PinControl {
  const { setAll, readAll, firstPin, bytes } = protocol;
  const last = (setAll ?? readAll) === undefined ? Infinity : firstPin + (bytes ? 8 : MOST_MASK_BITS) - 1;
  const outside = control.pins.findIndex((pin) => pin < firstPin || pin > last);
  if (outside < 0) return control;
  const range = `from its firstPin, ${firstPin}${last === Infinity ? '' : `, to ${last}`}`;
  throw new InputError(`The protocol's pins run ${range}.`, at('pins', outside));
}

function checkQuery(
  query: TemplateQuery | undefined,
  bytes: boolean,
  at: (key: string) => Place,
  needed: readonly string[],
): TemplateQuery | undefined {
  return (
    query && {
      send: checkTemplate(query.send, bytes, at('send'), [], ['sum']),
      reply: checkTemplate(query.reply, bytes, at('reply'), needed, ['any', 'sum']),
    }
  );
}

function checkTemplate(
  written: string,
  bytes: boolean,
  place: Place,
  needed: readonly string[],
  optional: readonly string[],
): string {
  const template = bytes ? byteTemplate(written) : checkCharacters(written, place);
  if (template === undefined) {
    throw new InputError(`Write bytes as pairs of hex digits and fields, in quotes: 'A0 {pin} 01 {sum}'.`, place);
  }
  const malformed = malformedField(template);
  if (malformed !== undefined) {
    throw new InputError(`${malformed} is not a field. Write {name}, or {name:02x} with one of d, x, X and b.`, place);
  }
  const [fields, allowed] = [fieldsOf(template), [...needed, ...optional]];
  const unknown = fields.find((field) => !allowed.includes(field));
  if (unknown !== undefined) {
    const choices = allowed.map((field) => `{${field}}`).join(', ') || 'none';
    throw new InputError(`There is no field {${unknown}} here. The fields are: ${choices}.`, place);
  }
  const missing = needed.find((field) => !fields.includes(field));
  if (missing !== undefined) throw new InputError(`"${written}" must hold the field {${missing}}.`, place);
  return template;
}

function checkCharacters(text: string, place: Place): string {
  if (/^[\t -~]*$/.test(text)) return text;
  const advice = 'The terminator ends each command, and other bytes need "bytes: true"';
  throw new InputError(`${JSON.stringify(text)} must be one line of plain ASCII. ${advice}.`, place);
}
