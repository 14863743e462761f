/**
 * Places on the Earth and the streaming of terrain. Nothing here needs a GPU.
 *
 * @module
 */
export { loadTerrainHit, raycastTerrain, type TerrainHit, type TerrainRayOptions } from "./raycast.ts";
export type { GeoPoint } from "./ellipsoid.ts";
export { GeoFrame } from "./geo_frame.ts";
export type { HeightEncoding, LoadingOptions, SourceOptions } from "./sources/options.ts";
export type { TileCounts } from "./sources/source.ts";
export { Terrain, type TerrainOptions } from "./terrain.ts";
