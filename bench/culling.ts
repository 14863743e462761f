// Frustum culling of a flat scene beside three.js, whose renderer calls `Frustum.intersectsObject` on every mesh.
import * as THREE from "three";
import { Random, Vec3 } from "../math/mod.ts";
import { boxGeometry, CameraAdapter, Mesh, RenderList, SceneNode } from "../scene/mod.ts";
import { type Comparison, measure, printComparisons } from "./measure.ts";

const NODE_COUNT = 100_000;
/** Each timed run turns the camera once round, in this many frames. */
const FRAMES = 24;

/** Boxes spread through `extent` around the camera. In each frame the first `moving` of them are moved. */
async function compare(work: string, extent: Vec3, moving: number, target?: number): Promise<Comparison> {
  const random = new Random(1);
  const places = Array.from(
    { length: NODE_COUNT },
    () => new Vec3(random.randomFloat(-1), random.randomFloat(-1), random.randomFloat(-1)).mul(extent).scale(0.5),
  );
  const geometry = boxGeometry(), scene = new SceneNode(), list = new RenderList();
  for (const position of places) scene.add(new Mesh(geometry, undefined, { position }));
  const peerGeometry = new THREE.BoxGeometry(), peerMaterial = new THREE.MeshBasicMaterial();
  const peers = places.map(({ x, y, z }) => {
    const mesh = new THREE.Mesh(peerGeometry, peerMaterial);
    mesh.position.set(x, y, z);
    mesh.updateMatrixWorld();
    return mesh;
  });

  const camera = new THREE.PerspectiveCamera(50, 16 / 9, 0.1, 2000), adapter = new CameraAdapter(camera);
  const frustum = new THREE.Frustum(), matrix = new THREE.Matrix4(), peerList: THREE.Mesh[] = [];
  const turn = (cull: (step: number) => number): number => {
    let seen = 0;
    for (let frame = 0; frame < FRAMES; frame++) {
      camera.rotation.y = 2 * Math.PI * frame / FRAMES;
      camera.updateMatrixWorld();
      seen += cull(frame % 2 ? -0.5 : 0.5);
    }
    return seen / FRAMES;
  };
  const ours = (): number =>
    turn((step) => {
      for (let i = 0; i < moving; i++) scene.children[i].position.x += step;
      return list.cull(scene, adapter).opaque.length;
    });
  const theirs = (): number =>
    turn((step) => {
      for (let i = 0; i < moving; i++) {
        peers[i].position.x += step;
        peers[i].updateMatrixWorld();
      }
      frustum.setFromProjectionMatrix(matrix.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse));
      let count = 0;
      for (const mesh of peers) if (frustum.intersectsObject(mesh)) peerList[count++] = mesh;
      return count;
    });

  const seen = ours();
  // three.js tests spheres and we test boxes, so the counts differ a little at the edges of the view.
  if (!(Math.abs(seen / theirs() - 1) < 0.01)) throw new Error(`${work}: the two see different meshes`);
  const times = await measure({ ours, theirs }, { rounds: 5, warmups: 1 });
  return {
    work: `${work}, ${Math.round(100 * seen / NODE_COUNT)}% in view`,
    unit: "ms",
    ours: times.ours / FRAMES,
    peer: "three.js",
    theirs: times.theirs / FRAMES,
    target,
  };
}

/** Runs the benchmark and prints its table. */
export async function run(): Promise<void> {
  const space = new Vec3(2000, 2000, 2000), ground = new Vec3(2000, 20, 2000);
  printComparisons(`Culling ${NODE_COUNT.toLocaleString("en")} nodes, a frame`, [
    await compare("still, in space", space, 0, 10),
    await compare("still, on the ground", ground, 0, 10),
    await compare("1% moving, on the ground", ground, NODE_COUNT / 100),
    await compare("all moving, on the ground", ground, NODE_COUNT),
  ]);
}

if (import.meta.main) await run();
