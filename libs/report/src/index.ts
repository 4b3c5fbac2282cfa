export { bandTableHeader } from './data/band-header.js';
export { bandTableDocument, bandTableName, type BandTable } from './data/band-table.js';
export { reportDocument } from './data/document.js';
export { lineCaveat } from './modes/line-caveat.js';
export { writeModesReport } from './modes/modes-report.js';
export * from './page-parts.js';
export * from './report-files.js';
export { renderReport } from './report.js';
export { remarksOn } from './sections/fit.js';
