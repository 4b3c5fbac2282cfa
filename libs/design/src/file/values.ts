import { atPlace, formatQuantity, InputError, parseQuantity, suggest, type Unit, type YamlPath } from '#lib/core';
import type { Parameter, Setting } from '../design.js';
import { DESIGN_LIMITS } from '../limits.js';
import { lostPrefix } from './plausible-values.js';
import type { ValueData } from './value-schemas.js';
import { atPath, atPosition, controlAt, entriesByPosition, metresPerUnitOf, refuse, type Source } from './source.js';

/** A value of the file, in SI units. */
export interface Value {
  readonly at: (setting: Setting) => number;
  /** The parameters that it depends on, however indirectly. */
  readonly parameters: readonly string[];
  /** Those that it follows. */
  readonly controls: readonly string[];
}

interface KnownParameter {
  readonly unit: Unit;
  readonly value: Value;
  readonly fit?: readonly [number, number];
  /** The length of the longest chain of parameters that it begins. */
  readonly chain: number;
}

const NUMBER = String.raw`(\d+\.?\d*(?:e[+-]?\d+)?|\.\d+)`;
const SCALED_PARAMETER = new RegExp(String.raw`^(?:${NUMBER}\s*\*\s*)?\$(\w+)(?:\s*([*/])\s*${NUMBER})?$`, 'i');
/** Before a sign that is not an exponent's. */
const BEFORE_SIGN = /(?<!(?:^|[^\w$])[\d.]+[eEdD])(?=[+-])/;

/** A bare length is in the design's units; any other bare number is in SI. */
export function parseInUnit(typed: string | number, unit: Unit, metresPerUnit: number): number {
  const bare = typeof typed === 'number' || /^[\d\s.,dDeE+-]+$/.test(typed);
  if (unit === 'm' && bare && Number.isNaN(metresPerUnit))
    throw new InputError(`The design has no "units", so the length ${typed} needs its own, as in ${typed} mm.`);
  return parseQuantity(typed, unit) * (unit === 'm' && bare ? metresPerUnit : 1);
}

function constant(value: number): Value {
  return { at: () => value, parameters: [], controls: [] };
}

function combine(parts: readonly Value[], at: Value['at'], own: readonly string[] = []): Value {
  const parameters = [...new Set(parts.flatMap((part) => part.parameters))];
  return { at, parameters, controls: [...new Set([...own, ...parts.flatMap((part) => part.controls)])] };
}

function sumOf(parts: readonly Value[], factors: readonly number[] = []): Value {
  return combine(parts, (setting) =>
    parts.reduce((total, part, index) => total + (factors[index] ?? 1) * part.at(setting), 0),
  );
}

/** Reads values. A parameter takes the unit of the place where it is first used, and must keep it. */
export class ValueReader {
  private readonly known = new Map<string, KnownParameter>();
  private readonly inProgress = new Set<string>();
  private readonly inGeometry = new Set<string>();

  constructor(private readonly source: Source) {}

  read(data: ValueData, unit: Unit, path: YamlPath): Value {
    if (Array.isArray(data)) return sumOf(data.map((part, index) => this.read(part, unit, [...path, index])));
    if (typeof data !== 'object') return this.readText(data, unit, path);

    const control = controlAt(this.source, [...path, 'by'], data.by);
    let entries: [string, Value][];
    if ('values' in data) {
      const table = entriesByPosition(this.source, [...path, 'values'], control, data.values);
      entries = table.map(([position, entry]) => [position, this.read(entry, unit, [...path, 'values', position])]);
    } else {
      const ends = (['from', 'to'] as const).map((end) => this.read(data[end], unit, [...path, end]));
      const last = Math.max(1, control.positions.length - 1);
      entries = control.positions.map((position, step) => [position, sumOf(ends, [1 - step / last, step / last])]);
    }
    const byPosition = new Map(entries);
    return combine(
      [...byPosition.values()],
      (setting) => atPosition(byPosition, control.name, setting.positions).at(setting),
      [control.name],
    );
  }

  /** A length of the metal or its mesh, or a property of a material. The fields are solved once, so it can neither switch nor be fitted. */
  readDimension(data: ValueData, path: YamlPath, unit: Unit = 'm'): Value {
    const value = this.read(data, unit, path);
    const fitted = value.parameters.find((name) => this.known.get(name)?.fit);
    if (value.controls.length > 0)
      refuse(this.source, path, 'The geometry cannot follow a control. Put a gap there, and switch it in the circuit.');
    if (fitted !== undefined)
      refuse(
        this.source,
        path,
        `$${fitted} shapes the geometry, so it cannot have a fit range. Vary it with "modalbench study".`,
      );
    for (const name of value.parameters) this.inGeometry.add(name);
    const at: Value['at'] = (setting) => {
      const found = value.at(setting);
      return Number.isFinite(found) ? found : refuse(this.source, path, 'This is too large a number.');
    };
    return { ...value, at };
  }

  /** Those that are in use, once all values have been read. */
  parameters(overrides: ReadonlyMap<string, number>): Parameter[] {
    const setting = { positions: new Map<string, string>(), overrides };
    return this.source.names.parameters.flatMap((name) => {
      const known = this.known.get(name);
      if (known === undefined) return [];
      const { unit, value, fit } = known;
      const follows = value.controls.length > 0 && !overrides.has(name);
      return { name, unit, value: follows ? null : value.at(setting), fit, shapesGeometry: this.inGeometry.has(name) };
    });
  }

  warnOfUnused(): void {
    const { source } = this;
    for (const name of source.names.parameters.filter((name) => !this.known.has(name))) {
      source.warn(
        atPlace(source.placeOf(['parameters', name]), `Nothing uses the parameter "${name}". Refer to it as $${name}.`),
      );
    }
  }

  private quantity(typed: string | number, unit: Unit, path: YamlPath): number {
    const { source } = this;
    return atPath(source, path, () => parseInUnit(typed, unit, metresPerUnitOf(source)));
  }

  private readText(typed: string | number, unit: Unit, path: YamlPath): Value {
    if (typeof typed === 'number' || !typed.includes('$')) return constant(this.quantity(typed, unit, path));
    const terms = typed
      .trim()
      .split(BEFORE_SIGN)
      .map((signed) => {
        const text = signed.replace(/^[+-]/, '').trim();
        const sign = signed.startsWith('-') ? -1 : 1;
        if (!text.includes('$')) return { value: constant(this.quantity(text, unit, path)), factor: sign };
        const match = SCALED_PARAMETER.exec(text);
        if (match === null)
          refuse(
            this.source,
            path,
            `Cannot read "${typed}". Parameters can be added, and scaled by numbers: $length/2 - 3*$gap + 1.`,
          );
        const [, before = '1', name, operator, after = '1'] = match;
        const factor = sign * Number(before) * (operator === '/' ? 1 / Number(after) : Number(after));
        if (!Number.isFinite(factor)) refuse(this.source, path, `"${typed}" divides by zero.`);
        return { value: this.parameter(name, unit, path), factor };
      });
    return sumOf(
      terms.map(({ value }) => value),
      terms.map(({ factor }) => factor),
    );
  }

  private parameter(name: string, unit: Unit, usedAt: YamlPath): Value {
    const { source } = this;
    const { parameters } = source.value;
    if (!Object.hasOwn(parameters, name))
      refuse(source, usedAt, `There is no parameter "${name}". ${suggest(name, Object.keys(parameters))}`);
    if (this.inProgress.has(name)) refuse(source, usedAt, `$${name} is defined by itself.`);
    const known = this.known.get(name) ?? this.define(name, unit);
    if (known.unit !== unit) {
      const [here, there] = [unit, known.unit].map((each) =>
        each === '' ? 'a plain number' : `a quantity in ${each}`,
      );
      refuse(source, usedAt, `$${name} is used here as ${here}, and elsewhere as ${there}.`);
    }
    return known.value;
  }

  private define(name: string, unit: Unit): KnownParameter {
    const data = this.source.value.parameters[name];
    const path = ['parameters', name];
    const long = typeof data === 'object' && 'value' in data;
    this.checkChain(this.inProgress.add(name).size, path);
    const written = long ? this.read(data.value, unit, [...path, 'value']) : this.read(data, unit, path);
    this.inProgress.delete(name);
    const chain = 1 + Math.max(0, ...written.parameters.map((other) => this.known.get(other)?.chain ?? 0));
    this.checkChain(chain, path);

    // Without this, parameters that each use the next one twice would take exponential time.
    let last: { readonly setting: Setting; readonly value: number } | undefined;
    const at: Value['at'] = (setting) => {
      if (last?.setting !== setting) last = { setting, value: setting.overrides.get(name) ?? written.at(setting) };
      return last.value;
    };
    const known = {
      unit,
      chain,
      fit: long && data.fit ? this.readFitRange(data.value, data.fit, unit, path) : undefined,
      value: { at, parameters: [name, ...written.parameters], controls: written.controls },
    };
    this.known.set(name, known);
    return known;
  }

  private checkChain(length: number, path: YamlPath): void {
    const most = DESIGN_LIMITS.parameterChain;
    if (length > most) refuse(this.source, path, `At most ${most} parameters may refer to one another in a chain.`);
  }

  private readFitRange(
    guess: string | number,
    ends: readonly (string | number)[],
    unit: Unit,
    path: YamlPath,
  ): [number, number] {
    const { source } = this;
    const [low, high] = ends.map((end, index) => this.quantity(end, unit, [...path, 'fit', index]));
    const first = this.quantity(guess, unit, [...path, 'value']);
    if (!(low < high && first >= low && first <= high))
      refuse(
        source,
        [...path, 'fit'],
        `The fit range must rise, and contain the value ${formatQuantity(first, unit)}.`,
      );
    // Only a fit refuses it, and that may come after a long measurement.
    const question = lostPrefix(high, unit);
    if (question !== undefined)
      source.warn(
        atPlace(source.placeOf([...path, 'fit']), `The fit range ends at ${formatQuantity(high, unit)}. ${question}`),
      );
    return [low, high];
  }
}
