import type { Circuit, Element } from '#lib/circuit';
import type { Adjust } from '#lib/design';
import type { ComplexMatrix } from '#lib/numerics';
import type { AntennaTable } from './antenna-table.js';
import type { SampledState } from './sample.js';
import { parametersAt, type Unknown } from './unknowns.js';

/** The gaps' admittance, or a change of it, at a frequency in Hz. */
export type AdmittanceAt = (frequency: number) => ComplexMatrix;

/** The parts and the antenna that the unknowns come to at one point. The cables ahead of them are not in it. */
export class Build {
  readonly frequencyScale: number;
  /** Without the antenna's own unknowns. */
  readonly bareAntennaAt: AdmittanceAt;
  readonly antennaAt: AdmittanceAt;
  private readonly overrides: ReadonlyMap<string, number>;
  private readonly adjust: Adjust;

  /** `bareAntenna` gives the table's admittance at a frequency scale. */
  constructor(
    private readonly table: AntennaTable,
    unknowns: readonly Unknown[],
    point: readonly number[],
    bareAntenna: (frequencyScale: number) => AdmittanceAt,
  ) {
    const { design } = table;
    const fitted = parametersAt(unknowns, point);
    const [factors, offsets] = [new Map<string, number>(), new Map<string, number>()];
    let scale = design.frequencyScale.at(fitted);
    unknowns.forEach((unknown, at) => {
      if (unknown.kind === 'frequencyScale') scale *= Math.exp(point[at]);
      if (unknown.kind !== 'part') return;
      const name = `${design.components[unknown.component].name}.${unknown.key}`;
      if (unknown.adds) offsets.set(name, (offsets.get(name) ?? 0) + unknown.adds * point[at]);
      else factors.set(name, (factors.get(name) ?? 1) * Math.exp(point[at]));
    });
    this.frequencyScale = scale;
    this.overrides = new Map([...design.overrides, ...fitted]);
    this.adjust = ({ component, key, value }) =>
      value * (factors.get(`${component}.${key}`) ?? 1) + (offsets.get(`${component}.${key}`) ?? 0);
    this.bareAntennaAt = bareAntenna(scale);
    this.antennaAt = remembered((frequency) => {
      const bare = this.bareAntennaAt(frequency);
      return unknowns.reduce(
        (sum, unknown, at) =>
          unknown.kind === 'antenna' && point[at] !== 0
            ? sum.plus(unknown.change(point[at], bare, frequency / scale))
            : sum,
        bare,
      );
    });
  }

  elementsOf(component: number, state: SampledState): Element[] {
    const setting = { positions: state.astray?.get(component) ?? state.positions, overrides: this.overrides };
    return this.table.design.components[component].elements(setting, state.network.frequencies, this.adjust);
  }

  /** With its elements by component too. */
  circuitOf(state: SampledState): Circuit & { readonly byComponent: readonly Element[][] } {
    const { components, nodes, ports } = this.table.design;
    const byComponent = components.map((_, component) => this.elementsOf(component, state));
    return { nodes: nodes.length, elements: byComponent.flat(), ports, byComponent };
  }
}

export function remembered(compute: AdmittanceAt): AdmittanceAt {
  const known = new Map<number, ComplexMatrix>();
  return (frequency) => {
    const value = known.get(frequency) ?? compute(frequency);
    known.set(frequency, value);
    return value;
  };
}
