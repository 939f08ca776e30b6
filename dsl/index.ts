/** The .mbs language: from text to a model, and from results to verdicts on its expects. */

export { type CompiledModel, compileModel, type CompileOptions, packagesUsed, type SourceOptions } from "./compile.ts";
export { type Check, checkExpectations, type CheckValue } from "./expect/check.ts";
export type { Samples } from "./expect/curve.ts";
export type { Expectation } from "./expect/expectation.ts";
export type { CheckedAnalysis, CheckedResult } from "./expect/reader.ts";
export type { Param, ParamValue } from "./model/params.ts";
export { formatDiagnostic } from "./report/format.ts";
export { parseModel } from "./syntax/parse.ts";
export type { Expression, Statement, SyntaxTree } from "./syntax/tree.ts";
export { decodeText } from "./text.ts";
