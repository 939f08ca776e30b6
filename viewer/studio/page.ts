import { Html, html, jsonScript } from "../html.ts";
import type { Assets } from "../page.ts";
import type { Setup } from "./protocol.ts";

const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:";

/** One page that needs no other file. It can reach no address but its server's. */
export function renderStudio(setup: Setup, { script, style }: Assets): string {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="generator" content="Limber studio" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="${POLICY}${setup.folder && "; connect-src 'self'"}" />
        <link rel="icon" href="data:," />
        <title>Limber studio</title>
        ${new Html(`<style>${style}</style>`)}
      </head>
      <body>
        <header>
          <h1>Limber</h1>
          <select id="models" aria-label="Open a model"></select>
          <div>
            <input id="name" aria-label="File name" spellcheck="false" />
            <button id="save" title="Ctrl+S">${setup.folder ? "Save" : "Download"}</button>
            <button id="revert" title="Load the saved text. Ctrl+Z brings yours back.">Revert</button>
          </div>
          <span id="state"></span>
          <div id="running">
            <span id="status" role="status"></span>
            <progress id="bar" aria-label="Progress" hidden></progress>
            <button id="run" title="Ctrl+Enter">Run</button>
          </div>
        </header>
        <main>
          <section id="input">
            <div id="notice" role="alert"></div>
            <div id="editor"></div>
            <div id="problems"></div>
            <div id="params" role="group" aria-label="Params"></div>
          </section>
          <section id="output"></section>
        </main>
        <noscript>The studio needs JavaScript.</noscript>
        <div id="setup" hidden>${jsonScript(setup)}</div>
        ${new Html(`<script>${script}</script>`)}
      </body>
    </html>`.markup;
}
