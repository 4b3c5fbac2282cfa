import { GROUND } from '#lib/circuit';
import { atPlace, suggest, type YamlPath } from '#lib/core';
import type { DesignPort } from '../design.js';
import { DESIGN_LIMITS } from '../limits.js';
import { refuse, type Source } from './source.js';

interface Connection {
  readonly path: YamlPath;
  /** The far end of a line may hang open on purpose. */
  readonly mayBeOpen: boolean;
}

const isGround = (name: string): boolean => name.toLowerCase() === 'gnd';

/** Numbers the circuit's nodes, gaps first, and notices the loose ends that a misspelt name leaves. */
export class Nodes {
  private readonly connections = new Map<string, Connection[]>();
  private readonly gaps: readonly string[];

  constructor(private readonly source: Source) {
    this.gaps = source.value.antenna?.gaps ?? source.names.gaps;
    for (const gap of this.gaps) {
      if (isGround(gap))
        refuse(source, this.pathOfGap(gap), 'A gap is a node against gnd, so it cannot be called gnd.');
      this.connections.set(gap, []);
    }
  }

  get names(): string[] {
    return [...this.connections.keys()];
  }

  connect(name: string, path: YamlPath, mayBeOpen: boolean = false): number {
    if (isGround(name)) return GROUND;
    if (!this.connections.has(name)) this.connections.set(name, []);
    if (this.connections.size > DESIGN_LIMITS.nodes)
      refuse(this.source, path, `This node is one past the limit of ${DESIGN_LIMITS.nodes}.`);
    this.connections.get(name)?.push({ path, mayBeOpen });
    return this.names.indexOf(name);
  }

  private pathOfGap(gap: string): YamlPath {
    return this.source.value.antenna ? ['antenna', 'gaps', this.gaps.indexOf(gap)] : ['gaps', gap];
  }

  /** After the components. */
  readPorts(): DesignPort[] {
    const { source } = this;
    return source.names.ports.map((name) => {
      const [data, path] = [source.value.ports[name], ['ports', name]];
      const { node, impedance = 50 } = typeof data === 'string' ? { node: data } : data;
      if (isGround(node)) refuse(source, path, 'A port lies between its node and gnd, so its node cannot be gnd.');
      if (!this.connections.has(node))
        refuse(source, path, `"${node}" is neither a gap nor a node of the circuit. ${suggest(node, this.names)}`);
      if (!(impedance > 0)) refuse(source, [...path, 'impedance'], 'The impedance of a port must be above zero.');
      return { name, node: this.connect(node, path), reference: impedance };
    });
  }

  /** After the ports. */
  checkLooseEnds(): void {
    const { source } = this;
    const internal = [...this.connections].filter(([name]) => !this.gaps.includes(name));
    for (const [name, [{ path, mayBeOpen }, ...others]] of internal) {
      if (others.length > 0) continue;
      const hint = suggest(name, ['gnd', ...this.names.filter((other) => other !== name)]);
      if (!mayBeOpen) refuse(source, path, `Nothing else connects to the node "${name}". ${hint}`);
      if (!/^open/i.test(name))
        source.warn(
          atPlace(
            source.placeOf(path),
            `The node "${name}" is left open. If that is meant, start its name with "open". ${hint}`,
          ),
        );
    }
    if (source.names.ports.length === 0) return;
    for (const gap of this.gaps.filter((name) => this.connections.get(name)?.length === 0)) {
      source.warn(
        atPlace(
          source.placeOf(this.pathOfGap(gap)),
          `Nothing connects to the gap "${gap}", so it is an open cut. A resistor of 0 to gnd closes it.`,
        ),
      );
    }
  }
}
