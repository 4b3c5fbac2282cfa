import { LIMITS, suggest } from '#lib/core';
import type { Control, State } from '../design.js';
import { controlAt, refuse, type Source } from './source.js';
import { stateNameCheck } from './state-names.js';

export function readControls(source: Source): Control[] {
  return source.names.controls.map((name) => {
    const positions = source.value.controls[name];
    const seen = new Set<string>();
    for (const [index, position] of positions.entries()) {
      const path = ['controls', name, index];
      // Positions become keys of JSON results, and most readers of JSON lose this one.
      if (position === '__proto__') refuse(source, path, '"__proto__" cannot be a name. Choose another.');
      if (seen.has(position)) refuse(source, path, `"${name}" has the position "${position}" twice.`);
      seen.add(position);
    }
    return { name, positions };
  });
}

export function readStates(source: Source, controls: readonly Control[]): State[] {
  if (source.names.states.length === 0) return everyCombination(source, controls);
  const checkName = stateNameCheck(source, 'Rename it.');
  return source.names.states.map((name) => {
    checkName(name, ['states', name]);
    return namedState(source, name, controls);
  });
}

function namedState(source: Source, name: string, controls: readonly Control[]): State {
  const given = new Map(Object.entries(source.value.states[name]));
  for (const [control, position] of given) {
    const path = ['states', name, control];
    const { positions } = controlAt(source, path, control);
    if (!positions.includes(position))
      refuse(source, path, `"${control}" has no position "${position}". ${suggest(position, positions)}`);
  }
  const positions = controls.map(({ name: control, positions }): [string, string] => {
    const position = given.get(control) ?? (positions.length === 1 ? positions[0] : undefined);
    return [
      control,
      position ?? refuse(source, ['states', name], `The state "${name}" does not say where "${control}" stands.`),
    ];
  });
  return { name, positions: new Map(positions) };
}

/** The last control changes fastest. */
function everyCombination(source: Source, controls: readonly Control[]): State[] {
  const count = controls.reduce((product, { positions }) => product * positions.length, 1);
  if (count > LIMITS.states) {
    refuse(
      source,
      ['controls'],
      `The controls combine to ${count > 1e9 ? 'over a billion' : count} states, and the limit is ${LIMITS.states}. ` +
        'List under "states" those that you need.',
    );
  }
  const checkName = stateNameCheck(source, 'Rename the positions, or name the states under "states".');
  return Array.from({ length: count }, (_, number) => {
    let period = count;
    const chosen = controls.map(({ name, positions }): [string, string] => {
      period /= positions.length;
      return [name, positions[Math.floor(number / period) % positions.length]];
    });
    const name = chosen.map(([, position]) => position).join('_') || 'default';
    checkName(name, ['controls']);
    return { name, positions: new Map(chosen) };
  });
}

/** One state for each way in which these controls stand. */
export function distinctStates(controls: readonly string[], states: readonly State[]): State[] {
  if (controls.length === 0) return [states[0]];
  const distinct = new Map<string, State>();
  for (const state of states) {
    const key = JSON.stringify(controls.map((control) => state.positions.get(control)));
    if (!distinct.has(key)) distinct.set(key, state);
  }
  return [...distinct.values()];
}
