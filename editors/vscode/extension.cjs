const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const [command, ...args] = workspace.getConfiguration("limber").get("command");
  // On Windows npm installs mbs as a batch file, which only a shell can start.
  const options = { shell: process.platform === "win32" && command === "mbs" };
  const synchronize = { fileEvents: workspace.createFileSystemWatcher("**/*.{mbs,csv,msh}") };
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "mbs" }));
  client = new LanguageClient("limber", "Limber", { command, args, options }, { documentSelector, synchronize });
  return client.start();
};

exports.deactivate = () => client?.stop();
