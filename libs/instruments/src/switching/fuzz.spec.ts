import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CUTS, framed, FUZZING, textOf } from '../../../../test/support/wire-fuzzing.js';
import { FIRMATA, FirmataFramer, sysex } from './firmata-protocol.js';
import { byteTemplate, fieldsOf, fillTemplate, malformedField, matchTemplate } from './template.js';

const holds = (...parts) => fc.assert(fc.property(...parts), FUZZING);

describe('Firmata', () => {
  it.each(['host', 'board'])(
    'from the %s is framed alike wherever it is cut, and found again after any noise',
    (sender) => {
      holds(fc.uint8Array({ maxLength: 60 }), fc.array(fc.nat(127)), CUTS, (noise, data, cuts) => {
        const stream = Uint8Array.of(...noise, FIRMATA.endSysex, ...sysex(...data));
        const messages = framed(new FirmataFramer(sender), stream, cuts);
        expect(messages).toEqual(framed(new FirmataFramer(sender), stream));
        expect(messages.at(-1)).toEqual({ command: FIRMATA.startSysex, data });
      });
    },
  );
});

describe('a template', () => {
  const templates = textOf(
    ...'{}: 0x(\\',
    '{pin}',
    '{any}',
    '{mask:02x}',
    '{mask:b}',
    '{sum:X}',
    '{pin:',
    '9999999999d}',
  );

  it('that is well formed fits whatever it was filled into', () => {
    holds(templates, fc.nat(127), fc.nat(2 ** 48), (template, pin, mask) => {
      if (malformedField(template) !== undefined) return;
      expect(matchTemplate(template, fillTemplate(template, { pin, mask }))).toBeDefined();
    });
  });

  it('reads back the numbers that were filled in', () => {
    const notation = fc.constantFrom('d', 'x', '04X', '012b');
    holds(notation, fc.nat(127), fc.nat(2 ** 48), (form, pin, mask) => {
      const template = `(${form}) {pin:${form}}={mask:${form}}{any}`;
      expect(matchTemplate(template, fillTemplate(template, { pin, mask, any: ' ok' }))).toEqual({
        pin,
        mask,
        any: ' ok',
      });
    });
  });

  it('of bytes sends those bytes, even if they spell a field', () => {
    const some = fc.array(fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('{{}}a:'))), { minLength: 1 });
    holds(some, fc.nat(255), (bytes, pin) => {
      const template = byteTemplate(`${Buffer.from(bytes).toString('hex').replace(/../g, '$& ')}{pin} {sum}`);
      expect([fieldsOf(template), malformedField(template)]).toEqual([['pin', 'sum'], undefined]);
      const sent = fillTemplate(template, { pin });
      expect([...Buffer.from(sent, 'latin1')]).toEqual([...bytes, pin, bytes.reduce((a, b) => a + b, pin) % 256]);
      expect(matchTemplate(template, sent)).toMatchObject({ pin });
    });
  });

  it('of many fields gives up on a long reply at once', () => {
    expect(matchTemplate(`${'{any}{value:d}'.repeat(20)}!`, '1'.repeat(4096))).toBeUndefined();
  });
});
