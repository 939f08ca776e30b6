import { Console } from "node:console";
import { createConnection } from "vscode-languageserver/node.js";
import { createHost, givenPlugins, type PluginOptions } from "../host.ts";
import { serve } from "../lsp/server.ts";

/** Serves one editor on standard input and output, until it says to exit or goes away. */
export function lsp(options: PluginOptions): void {
  // What a plugin logs must not land among the messages.
  globalThis.console = new Console(process.stderr);
  serve(createConnection(process.stdin, process.stdout), createHost(options), givenPlugins(options));
}
