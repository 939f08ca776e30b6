import { testPlugin } from "limber-mbs/kit";
import { describe, test } from "vitest";
import plugin from "./plugin.ts";

testPlugin(plugin, { describe, test });
