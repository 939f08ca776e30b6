import { testPlugin } from "limber-mbs/kit";
import { describe, test } from "vitest";
import plugin from "./rod.ts";

testPlugin(plugin, { describe, test });
