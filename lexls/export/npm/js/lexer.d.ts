// Stands in, for the type checker, for a file that the export generates.

import type { Tables } from "../../../machine/js/tables.js";

export * from "../../../scanner/js/api.js";
export { Scanner } from "../../../machine/js/scanner.js";
export const TABLES: Tables;
