/** How the language reaches included models, tables and meshes, wherever it runs. */
export interface FileAccess {
  /** The path of `name` as written in the file `from`. Two names of one file give the same path. */
  resolve(name: string, from: string): string;
  /** Throws an error whose message says in plain words why the file cannot be read. */
  read(path: string): Uint8Array;
}
