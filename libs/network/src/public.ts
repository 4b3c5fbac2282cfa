export { ComplexMatrix, type Complex } from '#lib/numerics';
export { interpolate } from './interpolation.js';
export { parseNetwork, readNetwork } from './network-files.js';
export { createNetwork, levelsOf, traceOf, type Network } from './network.js';
export { fromScattering, toScattering, type ParameterKind } from './parameters.js';
export { isPassive } from './passivity.js';
export { renormalise } from './renormalisation.js';
export { parseTouchstone, readTouchstone } from './touchstone/reader.js';
export { formatTouchstone, type TouchstoneOptions } from './touchstone/writer.js';
