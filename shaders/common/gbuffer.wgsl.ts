/** What the geometry passes leave for the light: a surface, packed into two textures. */
export const gbuffer = /* wgsl */ `
struct Surface {
  albedo: vec3f,
  // How much of the sky reaches it, past what stands close by.
  openness: f32,
  normal: vec3f,
  roughness: f32,
  metallic: f32,
}

struct PackedSurface {
  // The albedo's square root, which spends eight bits as the eye does, and the openness.
  @location(0) albedo: vec4f,
  // The normal on an unfolded octahedron (Meyer et al. 2010), the roughness and the metallic share.
  @location(1) normal: vec4f,
}

fn foldOver(point: vec2f) -> vec2f {
  return (1.0 - abs(point.yx)) * select(vec2f(-1.0), vec2f(1.0), point >= vec2f(0.0));
}

fn packSurface(surface: Surface) -> PackedSurface {
  let n = surface.normal / dot(abs(surface.normal), vec3f(1.0));
  return PackedSurface(
    vec4f(sqrt(max(surface.albedo, vec3f(0.0))), surface.openness),
    vec4f(select(n.xz, foldOver(n.xz), n.y < 0.0), surface.roughness, surface.metallic),
  );
}

fn unpackSurface(albedo: vec4f, normal: vec4f) -> Surface {
  let up = 1.0 - abs(normal.x) - abs(normal.y);
  let level = select(normal.xy, foldOver(normal.xy), up < 0.0);
  return Surface(albedo.rgb * albedo.rgb, albedo.a, normalize(vec3f(level.x, up, level.y)), normal.z, normal.w);
}
`;
