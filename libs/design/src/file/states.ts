import { LIMITS, suggest } from '#lib/core';
import type { Control, State } from '../design.js';
import { controlAt, refuse, type Source } from './source.js';

/** What Windows, macOS and Linux all take as the name of a file. */
const FILE_NAME = /^(?!(con|prn|aux|nul|com\d|lpt\d)(\.|$))(?![. ])[^\p{Cc}<>:"/\\|?*]{1,100}(?<![. ])$/iu;

export function readControls(source: Source): Control[] {
  return source.keysOf(['controls']).map((name) => {
    const { positions } = controlAt(source, ['controls', name], name);
    const repeat = positions.findIndex((position, index) => positions.indexOf(position) < index);
    if (repeat !== -1)
      refuse(source, ['controls', name, repeat], `"${name}" has the position "${positions[repeat]}" twice.`);
    return { name, positions };
  });
}

export function readStates(source: Source, controls: readonly Control[]): State[] {
  const named = source.keysOf(['states']);
  const count = named.length || controls.reduce((product, { positions }) => product * positions.length, 1);
  if (count > LIMITS.states) {
    refuse(
      source,
      [named.length > 0 ? 'states' : 'controls'],
      `There are ${count} states, and the limit is ${LIMITS.states}. List under "states" those that you need.`,
    );
  }
  const states =
    named.length > 0 ? named.map((name) => namedState(source, name, controls)) : everyCombination(controls);
  const seen = new Map<string, string>();
  for (const { name } of states) {
    const path = named.length > 0 ? ['states', name] : ['controls'];
    if (!FILE_NAME.test(name))
      refuse(
        source,
        path,
        `The state "${name}" names a file, which it cannot on every system. Use letters, digits, "_" and "-".`,
      );
    const twin = seen.get(name.toLowerCase());
    if (twin !== undefined) refuse(source, path, `The states "${twin}" and "${name}" would share a file. Rename one.`);
    seen.set(name.toLowerCase(), name);
  }
  return states;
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
function everyCombination(controls: readonly Control[]): State[] {
  const combinations = controls.reduce<[string, string][][]>(
    (earlier, { name, positions }) =>
      earlier.flatMap((chosen) => positions.map((position): [string, string][] => [...chosen, [name, position]])),
    [[]],
  );
  return combinations.map((chosen) => ({
    name: chosen.map(([, position]) => position).join('_') || 'default',
    positions: new Map(chosen),
  }));
}
