/** The conformance kit: what every element must get right, checked through the public API. */

export {
  checkElement,
  type CheckOptions,
  checkPlugin,
  type CheckResult,
  type TestApi,
  testPlugin,
} from "./conformance.ts";
export type { Status } from "./family.ts";
