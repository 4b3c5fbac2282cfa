import { LIMITS } from '#lib/core';

/** Of one design, beside the limits of all input and of the solver. docs/design-file.md states them. */
export const DESIGN_LIMITS = {
  gaps: LIMITS.ports,
  controls: 256,
  /** Of one control: a word of 16 bits. */
  positions: 65_536,
  parameters: 2000,
  /** Parameters that each refer to the next. */
  parameterChain: 64,
  components: 1000,
  /** The circuit's matrix is dense. */
  nodes: 1000,
  /** Conductors and dielectrics together. */
  parts: 2000,
  /** States × points × variants. The efficiencies of each take some 300 bytes. */
  simulatedPoints: 4_000_000,
  /** The same × ports². */
  simulatedValues: 20_000_000,
} as const;
