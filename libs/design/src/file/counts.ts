import { LIMITS, refuseBeyond, type YamlPath } from '#lib/core';
import { DESIGN_LIMITS } from '../limits.js';
import type { Source } from './source.js';

/** Before anything is built, since much of the work grows with the square of a count. */
export function checkCounts(source: Source): void {
  const { names, value } = source;
  const { conductors = [], dielectrics = [] } = value;
  const check = (limit: number, count: number, things: string, path: YamlPath): void =>
    refuseBeyond(limit, count, things, source.placeOf(path));

  check(LIMITS.ports, names.ports.length, 'ports', ['ports']);
  check(LIMITS.states, names.states.length, 'states', ['states']);
  check(DESIGN_LIMITS.gaps, names.gaps.length, 'gaps', ['gaps']);
  check(DESIGN_LIMITS.controls, names.controls.length, 'controls', ['controls']);
  check(DESIGN_LIMITS.parameters, names.parameters.length, 'parameters', ['parameters']);
  check(DESIGN_LIMITS.components, names.circuit.length, 'components', ['circuit']);
  check(DESIGN_LIMITS.parts, conductors.length + dielectrics.length, 'conductors and dielectrics', [
    conductors.length > dielectrics.length ? 'conductors' : 'dielectrics',
  ]);
  for (const name of names.controls)
    check(DESIGN_LIMITS.positions, value.controls[name].length, `positions of "${name}"`, ['controls', name]);
}
