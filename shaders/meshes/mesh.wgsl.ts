import { frame } from "../common/frame.wgsl.ts";
import { gbuffer } from "../common/gbuffer.wgsl.ts";
import { globe } from "../common/globe.wgsl.ts";
import { shading } from "../light/shading.wgsl.ts";

export const meshStructs = /* wgsl */ `
struct Placement {
  // Turns the stage's axes into those of render space.
  toRender: mat3x3f,
}

struct Material {
  baseColor: vec4f,
  emissive: vec3f,
  metallic: f32,
  roughness: f32,
  // Negative where alpha cuts no holes.
  alphaCutoff: f32,
  normalScale: f32,
  occlusionStrength: f32,
}
`;

/** A material's textures, by the names of `Material`'s properties without "Texture". */
export const MAPS = ["baseColor", "metallicRoughness", "normal", "emissive", "occlusion"] as const;

const stages = (textured: boolean): string => /* wgsl */ `
${meshStructs}
@group(0) @binding(40) var<uniform> placement: Placement;
@group(0) @binding(41) var<uniform> material: Material;
${
  textured
    ? MAPS.map((name, i) => `
@group(0) @binding(${42 + 2 * i}) var ${name}Map: texture_2d<f32>;
@group(0) @binding(${43 + 2 * i}) var ${name}Sampler: sampler;`).join("")
    : ""
}

struct Vertex {
  @location(0) position: vec3f,
  @location(1) normal: vec3f,
  @location(2) uv: vec2f,
  @location(3) color: vec4f,
  // The instance's matrix, with its translation taken from the eye.
  @location(4) x: vec4f,
  @location(5) y: vec4f,
  @location(6) z: vec4f,
  @location(7) origin: vec4f,
}

struct Varyings {
  @builtin(position) @invariant clip: vec4f,
  @location(0) position: vec3f,
  @location(1) normal: vec3f,
  @location(2) uv: vec2f,
  @location(3) color: vec4f,
}

@vertex fn place(in: Vertex) -> Varyings {
  let linear = mat3x3f(in.x.xyz, in.y.xyz, in.z.xyz);
  let position = placement.toRender * (linear * in.position + in.origin.xyz);
  // The cofactors are the inverse transpose but for a factor, whose sign matters in a mirrored instance.
  let cofactors = mat3x3f(cross(linear[1], linear[2]), cross(linear[2], linear[0]), cross(linear[0], linear[1]));
  let normal = placement.toRender * normalize(cofactors * in.normal) * sign(dot(linear[0], cofactors[0]));
  return Varyings(camera.viewProjection * vec4f(position, 1.0), position, normal, in.uv, in.color);
}

struct Paint {
  surface: Surface,
  alpha: f32,
  glow: vec3f,
}

fn paintAt(in: Varyings, front: bool) -> Paint {
  var color = material.baseColor * in.color;
  var normal = normalize(in.normal) * select(-1.0, 1.0, front);
  var finish = vec3f(1.0, material.roughness, material.metallic);
  var glow = material.emissive;
  ${
  textured
    ? `
  color *= textureSample(baseColorMap, baseColorSampler, in.uv);
  glow *= textureSample(emissiveMap, emissiveSampler, in.uv).rgb;
  finish *= vec3f(
    mix(1.0, textureSample(occlusionMap, occlusionSampler, in.uv).r, material.occlusionStrength),
    textureSample(metallicRoughnessMap, metallicRoughnessSampler, in.uv).gb,
  );
  // A tangent frame from the screen's derivatives (Schueler 2006), so that models need no tangents.
  let rows = mat2x3f(cross(normal, dpdy(in.position)), cross(dpdx(in.position), normal));
  let alongU = rows * vec2f(dpdx(in.uv.x), dpdy(in.uv.x));
  let alongV = rows * vec2f(dpdx(in.uv.y), dpdy(in.uv.y));
  let bump = (textureSample(normalMap, normalSampler, in.uv).xyz * 255.0 - 128.0) / 127.0;
  let scale = material.normalScale * inverseSqrt(max(max(dot(alongU, alongU), dot(alongV, alongV)), 1e-36));
  normal = normalize(normal * bump.z + (alongU * bump.x - alongV * bump.y) * scale);`
    : ""
}
  // A roughness of exactly 1 marks the ground.
  return Paint(Surface(color.rgb, finish.x, normal, min(finish.y, 0.998), finish.z), color.a, glow);
}

fn isHole(paint: Paint, position: vec3f) -> bool {
  // A view from under the water sees only what stands above it.
  let sunken = camera.rayOrigin[2].y < 0.0 && camera.pixel.y > 0.0 && altitudeAt(position) < world.waterLevel;
  return paint.alpha < material.alphaCutoff || sunken;
}
`;

/** Draws opaque meshes into the G-buffer, or with `shaded` off into a shadow map. `holed`: fragments may be dropped. */
export const solidMeshShader = (textured: boolean, holed: boolean, shaded: boolean): string => /* wgsl */ `
${frame}${globe}${gbuffer}${stages(textured)}
${
  shaded || holed
    ? `
@fragment fn shade(in: Varyings, @builtin(front_facing) front: bool) ${shaded ? "-> PackedSurface" : ""} {
  let paint = paintAt(in, front);
  ${holed ? "if (isHole(paint, in.position)) { discard; }" : ""}
  ${shaded ? "return packSurface(paint.surface);" : ""}
}`
    : ""
}
`;

/** Lights transparent meshes over the picture; or, with `glowing`, adds the glow of opaque ones, which the G-buffer lacks. */
export const blendedMeshShader = (
  textured: boolean,
  glowing: boolean,
  shadows: boolean,
  clouds: boolean,
): string => /* wgsl */ `
${shading(shadows, clouds)}${stages(textured)}

@fragment fn shade(in: Varyings, @builtin(front_facing) front: bool) -> @location(0) vec4f {
  let paint = paintAt(in, front);
  let ray = pixelRay(in.clip.xy);
  let haze = hazeAlong(ray.direction, distance(in.position, ray.origin));
  let color = ${
  glowing ? "vec4f(paint.glow * haze.through, 0.0)" : `vec4f(
    (shadeSurface(paint.surface, in.position, -ray.direction, pixelNoise(in.clip.xy)) + paint.glow) * haze.through + haze.light,
    1.0,
  ) * saturate(paint.alpha)`
};
  return select(color, vec4f(0.0), isHole(paint, in.position));
}
`;
