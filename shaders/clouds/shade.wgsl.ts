export const cloudShadow = ``;
/** Stands in for `cloudShadow` under a clear sky. */
export const noCloudShadow = /* wgsl */ `
fn cloudShare(position: vec3f, altitude: f32) -> f32 {
  return 1.0;
}

fn cloudAmbient(clear: vec3f, normal: vec3f) -> vec3f {
  return clear;
}
`;
