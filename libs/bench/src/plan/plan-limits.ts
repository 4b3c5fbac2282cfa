import { InputError, refuseBeyond, type Place, type YamlFile } from '#lib/core';
import { checkNames } from '../check-names.js';
import type { Limit } from '../verdicts.js';
import type { PlanSource } from './plan-schema.js';

/** The names that a limit may use. */
export interface LimitScope {
  readonly bands: readonly string[];
  readonly states: readonly string[];
  readonly ports: readonly string[];
}

/** An entry counts once for each of its bands. */
const MOST_LIMITS = 10_000;

const QUANTITIES = ['reflection', 'coupling'] as const;

/** One limit for each quantity and band. An entry that would judge nothing is refused. */
export function resolveLimits(source: YamlFile<PlanSource>, scope: LimitScope): Limit[] {
  const defined = source.keysOf(['bands']);
  const count = source.value.limits.reduce((sum, { bands = defined }) => sum + bands.length, 0);
  refuseBeyond(MOST_LIMITS, count, 'limits, counted band by band', source.placeOf(['limits']));
  return source.value.limits.flatMap((entry, index) => {
    const at = (...path: PropertyKey[]): Place => source.placeOf(['limits', index, ...path]);
    const { bands = defined, states, ports = scope.ports } = entry;
    checkNames(bands, scope.bands, 'The plan has no band', (position) => at('bands', position));
    if (states) checkNames(states, scope.states, 'The plan measures no state', (position) => at('states', position));
    checkNames(ports, scope.ports, 'The design has no port', (position) => at('ports', position));

    if (entry.reflection === undefined && entry.coupling === undefined) {
      throw new InputError('This limit judges nothing. Give it a reflection or a coupling, such as -6 dB.', at());
    }
    if (bands.length === 0) {
      throw new InputError('This limit has no band to judge. Name its bands, or define some under "bands".', at());
    }
    if (entry.coupling !== undefined && ports.length < 2) {
      throw new InputError('Coupling is judged between ports, and this limit has only one.', at('coupling'));
    }

    const indices = ports.map((port) => scope.ports.indexOf(port));
    return bands.flatMap((band) =>
      QUANTITIES.flatMap((quantity) => {
        const maximum = entry[quantity];
        return maximum === undefined ? [] : [{ quantity, maximum, band, states, ports: indices }];
      }),
    );
  });
}
