import type { Tileset } from "../tileset.ts";
export function findScenicView(_tileset: Tileset) {
  return Promise.resolve({ longitude: 0.1, latitude: 0.1, height: 900, heading: 0, pitch: -10 });
}
