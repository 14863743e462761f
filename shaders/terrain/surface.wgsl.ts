import { frame, fullscreen } from "../common/frame.wgsl.ts";
import { gbuffer } from "../common/gbuffer.wgsl.ts";
import { globe } from "../common/globe.wgsl.ts";
import { noise } from "../common/noise.wgsl.ts";
import { material } from "./material.wgsl.ts";
import { pages } from "./pages.wgsl.ts";

/**
 * Shades smooth terrain into the G-buffer, once for each pixel. `photo`: some of it has imagery. `bare`: some has none.
 * `enlarged`: some imagery is much coarser than the screen, and gets a cubic filter and grain.
 *
 * Anisotropic filtering is done by hand. The hardware's would stray across a page's border, and differs from one
 * driver to the next.
 */
export const surfaceShader = (photo: boolean, bare: boolean, enlarged: boolean): string => /* wgsl */ `
${frame}${fullscreen}${globe}${gbuffer}${noise}${pages}${material}

@group(0) @binding(40) var places: texture_2d<u32>;
@group(0) @binding(41) var depth: texture_depth_2d;

const MOST_TAPS = 4.0;

// What a pixel covers on the map, in metres: its longer axis, and the length of its shorter one.
struct Footprint {
  long: vec2f,
  short: f32,
}

fn footprintOf(view: vec3f, normal: vec3f, width: f32) -> Footprint {
  let facing = dot(view, normal);
  let along = normalize(view - normal * facing + vec3f(1e-6, 0.0, 0.0));
  let a = along.xz * width / max(abs(facing), 0.02);
  let b = cross(along, normal).xz * width;
  let longer = dot(a, a) > dot(b, b);
  return Footprint(select(b, a, longer), length(select(a, b, longer)));
}

// The middle of the page that holds a place.
fn pageCentre(place: vec2f, stride: f32) -> vec2f {
  return (floor(place / stride) + 0.5) * stride;
}

fn sampleAlong(place: vec2f, long: vec2f, short: f32) -> vec4f {
  let taps = clamp(round(length(long) / max(short, 1.0)), 1.0, MOST_TAPS);
  let lod = log2(max(short, length(long) / MOST_TAPS));
  let centre = pageCentre(place, IMAGERY_STRIDE);
  let reach = vec2f(IMAGERY_STRIDE / 2.0 - 2.0);
  let scale = 1.0 / vec2f(textureDimensions(imageryAtlas));
  var sum = vec4f(0.0);
  for (var tap = 0.5; tap < taps; tap += 1.0) {
    let at = clamp(place + long * (tap / taps - 0.5), centre - reach, centre + reach);
    sum += textureSampleLevel(imageryAtlas, clamped, at * scale, lod);
  }
  return sum / taps;
}

// A cubic B-spline from four bilinear samples (Sigg and Hadwiger 2005): no diamonds or creases when enlarged.
fn sampleCubic(atlas: texture_2d<f32>, place: vec2f) -> vec4f {
  let t = fract(place - 0.5);
  let before = (5.0 + t * (-3.0 + t * (-3.0 + 2.0 * t))) / 6.0;
  let second = (4.0 + t * t * (3.0 * t - 6.0)) / 6.0;
  let scale = 1.0 / vec2f(textureDimensions(atlas));
  let low = (place - t - 1.0 + second / before) * scale;
  let high = (place - t + 1.0 + t * t * t / (6.0 - 6.0 * before)) * scale;
  return mix(
    mix(textureSampleLevel(atlas, clamped, high, 0.0), textureSampleLevel(atlas, clamped, vec2f(low.x, high.y), 0.0), before.x),
    mix(textureSampleLevel(atlas, clamped, vec2f(high.x, low.y), 0.0), textureSampleLevel(atlas, clamped, low, 0.0), before.x),
    before.y,
  );
}

// The spline is soft; pushing a little past it, away from the next mip, brings the edges back.
fn sampleEnlarged(place: vec2f) -> vec4f {
  let spline = sampleCubic(imageryAtlas, place);
  let blurred = textureSampleLevel(imageryAtlas, clamped, place / vec2f(textureDimensions(imageryAtlas)), 1.0);
  return saturate(spline + 0.5 * (spline - blurred));
}

// Lays the imagery over the bare ground. 'width' is a pixel in texels, and 'texel' a texel in metres: 0 if there is none.
fn withImagery(bare: Cover, site: Site, view: vec3f, place: vec2f, width: f32, texel: f32) -> Cover {
  let footprint = footprintOf(view, site.normal, width * camera.sharpness);
  var picture = sampleAlong(place, footprint.long, footprint.short);
  ${enlarged ? "picture = mix(picture, sampleEnlarged(place), saturate(1.5 - 2.0 * length(footprint.long)));" : ""}
  let detail = ${enlarged ? "missingDetail(site, texel)" : "vec4f(1.0, 0.0, 0.0, 0.0)"};
  let albedo = PHOTO_ALBEDO * detail.x * linearFromSrgb(picture.rgb / max(picture.a, 1e-3));
  let share = select(0.0, picture.a, texel > 0.0);
  let normal = ${enlarged ? "roughen(site.normal, detail.yzw)" : "site.normal"};
  return Cover(mix(bare.albedo, albedo, share), mix(bare.normal, normal, share), mix(bare.openness, 1.0, share), 0.0);
}

@fragment fn shade(@builtin(position) at: vec4f) -> PackedSurface {
  let packed = textureLoad(places, vec2i(at.xy), 0);
  let place = vec4f(vec4i(packed & vec4u(0x1ffffffu))) / 4096.0;
  let levels = vec2i(packed.xz >> vec2u(25u));
  let ray = pixelRay(at.xy);
  let distance = min(distanceAt(ray, textureLoad(depth, vec2i(at.xy), 0)), 2e6);
  let position = ray.origin + ray.direction * distance;
  let axes = axesAt(position);
  let width = pixelWidth(distance);
  // Metres across a texel of each page.
  let texel = 2.0 * PI * world.radii.x * world.latitude.y / vec2f(HEIGHT_CELLS, IMAGERY_CELLS) *
    bitcast<vec2f>((127 - levels) << vec2u(23u));

  // A page takes over from its parent when its texels are about a pixel wide. By then it shows its second mip, which
  // is the parent's content, so shading does not pop.
  let slopeLod = log2(width / texel.x) + 1.0;
  let slope = textureSampleLevel(slopeAtlas, clamped, place.xy / vec2f(textureDimensions(slopeAtlas)), slopeLod);
  let normal = normalize(vec3f(-slope.x, 1.0, -slope.y));
  let ground = groundAt(position);
  let point = vec3f(ground.x, altitudeAt(position), ground.y);
  let view = ray.direction * axes;
  let spread = width * camera.sharpness * inverseSqrt(max(abs(dot(view, normal)), 0.1));
  let site = Site(world.groundBlock, point, normal, spread, slope.z, slope.w);

  var cover = ${bare ? "coverAt(site)" : "Cover(vec3f(0.0), normal, 1.0, 0.0)"};
  ${
  photo
    ? "cover = withImagery(cover, site, view, place.zw, width / texel.y, select(texel.y, 0.0, levels.y == 31));"
    : ""
}

  // The wall around a block follows the steps of its samples. Turned toward the light, it does not show them.
  let unmeasured = saturate(-30.0 * slope.w);
  return packSurface(Surface(
    mix(cover.albedo, FLOOR_ALBEDO * mix(vec3f(0.42, 0.34, 0.27), vec3f(1.0), normal.y), unmeasured),
    mix(cover.openness, 1.0, unmeasured),
    axes * mix(cover.normal, normalize(vec3f(0.0, 1.0, 0.0) + 0.3 * normal + 0.6 * (1.0 - normal.y) * world.sun), unmeasured),
    1.0,
    0.0,
  ));
}
`;
