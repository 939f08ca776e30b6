/** What an editor needs of the language, as offsets and plain data. It serves `mbs lsp` and the studio alike. */

export { formatModel, type Formatted } from "../format/format.ts";
export { diagnosticsOf } from "./problems.ts";
export { applyEdits } from "./rename.ts";
export { LanguageService } from "./service.ts";
export type * from "./types.ts";
