import * as three from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import type { SceneMesh } from "./data.ts";

const MARGIN = 1.14;
const LONGEST_SIDE = 2400;

/** A canvas with lights and a camera that can be turned, moved and zoomed. It draws only when something changes. */
export class Stage {
  private readonly renderer: three.WebGLRenderer;
  private readonly scene = new three.Scene();
  private readonly camera = new three.OrthographicCamera();
  private readonly observer = new ResizeObserver(() => this.resize());
  private readonly holder: HTMLElement;
  private readonly content = new three.Group();
  private controls: OrbitControls | undefined;
  /** Half the width and height that must be seen. */
  private readonly reach = new three.Vector2(1, 1);

  /** Undefined if the browser has no WebGL. */
  static within(holder: HTMLElement): Stage | undefined {
    const canvas = document.createElement("canvas");
    const context = canvas.getContext("webgl2", { antialias: true });
    return context ? new Stage(holder, new three.WebGLRenderer({ canvas, context, alpha: true })) : undefined;
  }

  private constructor(holder: HTMLElement, renderer: three.WebGLRenderer) {
    this.renderer = renderer;
    this.holder = holder;
    const lamp = new three.DirectionalLight(0xffffff, 1.7);
    lamp.position.set(0.35, 0.6, 1);
    this.scene.add(new three.AmbientLight(0xffffff, 1.5), this.camera.add(lamp, lamp.target), this.content);
    holder.append(this.renderer.domElement);
    this.observer.observe(holder);
  }

  /** Frees what was there before. */
  setContent(...objects: three.Object3D[]): void {
    this.content.traverse((object) => {
      const { geometry, material } = object as Partial<three.Mesh<three.BufferGeometry, three.MeshBasicMaterial>>;
      for (const resource of [geometry, material, material?.map]) resource?.dispose();
    });
    this.content.clear();
    for (const object of objects) this.content.add(object);
  }

  /** Looks at a cloud of points: along z if flat, else from above and to one side. */
  frame(cloud: readonly three.Vector3[], { up, isPlanar }: SceneMesh, isFlat: boolean): void {
    const { camera } = this;
    const sphere = new three.Box3().setFromPoints([...cloud]).getBoundingSphere(new three.Sphere());
    const radius = sphere.radius || 1;
    camera.up.fromArray(isPlanar ? [0, 1, 0] : up);
    const upright = new three.Quaternion().setFromUnitVectors(new three.Vector3(0, 0, 1), camera.up);
    const from = isFlat ? new three.Vector3(0, 0, 1) : new three.Vector3(0.5, -1, 0.5).applyQuaternion(upright);
    if (!isFlat && camera.up.y === 1) from.set(0.5, 0.5, 1);
    camera.position.copy(sphere.center).addScaledVector(from.normalize(), 20 * radius);
    camera.lookAt(sphere.center);
    camera.updateMatrixWorld();
    Object.assign(camera, { near: 10 * radius, far: 30 * radius, zoom: 1 });
    const seen = new three.Box3().setFromPoints(cloud.map((point) => camera.worldToLocal(point.clone())));
    const [middle, size] = [seen.getCenter(new three.Vector3()), seen.getSize(new three.Vector3())];
    const shift = middle.setZ(0).applyQuaternion(camera.quaternion);
    camera.position.add(shift);
    this.reach
      .set(size.x, size.y)
      .addScalar(0.08 * radius)
      .multiplyScalar(MARGIN / 2);
    this.orbit(shift.add(sphere.center), isFlat);
    this.resize();
  }

  draw(): void {
    this.renderer.render(this.scene, this.camera);
  }

  dispose(): void {
    this.setContent();
    this.observer.disconnect();
    this.controls?.dispose();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }

  /** The controls take their axis from the camera when they are made. */
  private orbit(target: three.Vector3, isFlat: boolean): void {
    this.controls?.dispose();
    const controls = (this.controls = new OrbitControls(this.camera, this.renderer.domElement));
    controls.target.copy(target);
    controls.zoomToCursor = true;
    controls.enableRotate = !isFlat;
    if (isFlat) [controls.mouseButtons.LEFT, controls.touches.ONE] = [three.MOUSE.PAN, three.TOUCH.PAN];
    controls.update();
    controls.addEventListener("change", () => this.draw());
    // A finger must still be able to scroll the page.
    this.renderer.domElement.style.touchAction = "pan-y";
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.holder;
    if (width === 0 || height === 0) return;
    const perPixel = Math.max(this.reach.x / width, this.reach.y / height);
    const [right, top] = [perPixel * width, perPixel * height];
    Object.assign(this.camera, { left: -right, right, top, bottom: -top }).updateProjectionMatrix();
    this.renderer.setDrawingBufferSize(width, height, Math.min(devicePixelRatio, LONGEST_SIDE / width));
    this.draw();
  }
}
