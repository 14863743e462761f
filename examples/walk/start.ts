import { type GeoPose, loadTerrainHit, Ray, type Shot, type ShotStage } from "@kaibab/engine";

const MATHER_POINT = { longitude: -112.1071, latitude: 36.0608 };

/** Where the walk begins: at the shot's position, at Mather Point in the Grand Canyon, or where the shot looks. */
export async function findStart(stage: ShotStage, { world, camera }: Shot): Promise<GeoPose> {
  const { terrain, frame, pose } = stage, placed = camera?.at ?? camera?.place;
  const places = [
    ...!placed && world?.elevation ? [{ ...MATHER_POINT, heading: 25 }] : [],
    pose,
  ];
  for (const place of places) {
    const altitude = await terrain.loadHeight(place.longitude, place.latitude);
    if (altitude !== undefined) return { ...place, altitude, pitch: -8 };
  }
  const seen = await loadTerrainHit(terrain, frame, new Ray(stage.camera.position, stage.camera.forward));
  if (!seen) throw new Error("there is no ground to stand on here; give a position inside the data");
  return { ...seen, heading: pose.heading, pitch: -8 };
}
