/** The scene: `new SceneView(holder).show(mesh, clip)`, with `scene.css`. A `Film` of `../capture/` gives the data. */
export * from "./data.ts";
export { SceneView } from "./view.ts";
