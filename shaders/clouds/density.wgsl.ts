/** How much of the layer's height clouds of a type fill. Needs nothing. */
export const profile = /* wgsl */ `
fn ramp(value: f32, low: f32, high: f32) -> f32 {
  return saturate((value - low) / (high - low));
}

// 'height' runs from 0 to 1 through the layer; 'kind' from stratus through stratocumulus to cumulus.
// Each ramp is clamped: unclamped, two negatives would multiply into cloud outside the layer.
fn heightProfile(height: f32, kind: f32) -> f32 {
  let stratus = vec3f(0.04, 0.1, 0.26);
  let stratocumulus = vec3f(0.06, 0.16, 0.55);
  let cumulus = vec3f(0.08, 0.1, 1.0);
  let marks = mix(mix(stratus, stratocumulus, saturate(2.0 * kind)), cumulus, saturate(2.0 * kind - 1.0));
  let thinning = ramp(height, marks.y, marks.z);
  return ramp(height, 0.0, marks.x) * (1.0 - thinning * (0.75 + 0.25 * thinning));
}
`;

/**
 * The density of cloud at a point of cloud space. The weather and the height give an envelope; the shape noise carves
 * billows into it, and the detail noise frays those. Needs `layer`.
 */
export const density = /* wgsl */ `
${profile}
@group(0) @binding(33) var weatherMap: texture_2d<f32>;
@group(0) @binding(34) var shapeNoise: texture_3d<f32>;
@group(0) @binding(35) var detailNoise: texture_3d<f32>;
@group(0) @binding(36) var curlNoise: texture_2d<f32>;

struct Weather {
  cover: f32,
  kind: f32,
  // Rain makes a cloud denser, and so darker.
  weight: f32,
}

fn weatherAt(point: vec3f) -> Weather {
  let lean = cloudLayer.downwind * 0.3 * point.y;
  let map = textureSampleLevel(weatherMap, repeating, (point.xz - lean) * cloudLayer.frequency.x, 0.0);
  let wanted = cloudLayer.cover;
  // Cloud begins where this passes about 0.4. It goes on below 0, which tells the march how far it may skip.
  let cover = 0.4 + (map.x - (1.0 - wanted) - wanted * insideClearing(point)) * mix(1.9, 0.55, wanted) + 0.3 * wanted * wanted * wanted * wanted;
  return Weather(min(min(cover, 1.15), 2.0 * insideBox(point) - 0.5), saturate(cloudLayer.kind + 0.35 * (map.z - 0.5)), 1.0 + 1.5 * map.y);
}

// Positive inside a cloud, before its edge is frayed.
fn bodyAt(point: vec3f, weather: Weather) -> f32 {
  let noise = textureSampleLevel(shapeNoise, repeating, point * cloudLayer.frequency.y, 0.0);
  let shape = dot(noise, vec4f(0.44, 0.2, 0.21, 0.15));
  // The base hangs lower under a billow.
  let height = point.y / cloudLayer.thickness;
  let envelope = heightProfile(height - saturate(0.67 - shape) * 0.3 * saturate(1.0 - 4.0 * height), weather.kind) * max(weather.cover, 0.0);
  return envelope + min(weather.cover, 0.0) - max(0.31 + (0.56 - shape) * mix(0.8, 1.35, weather.kind), 0.03);
}

const FRAYING = 0.18;

fn densityOf(body: f32, weather: Weather) -> f32 {
  return ramp(body * 5.0, cloudLayer.threshold, 1.0) * weather.weight;
}

// Without detail, which on average takes this much.
fn plainDensity(point: vec3f, weather: Weather) -> f32 {
  return densityOf(bodyAt(point, weather) - 0.5 * FRAYING, weather);
}

// How much the detail takes from the body: wisps at the base, billows higher up. 'sharp' fades it to its mean.
fn frayingAt(point: vec3f, sharp: f32) -> f32 {
  let low = 1.0 - ramp(point.y / cloudLayer.thickness, 0.03, 0.2);
  let curl = textureSampleLevel(curlNoise, repeating, point.xz * cloudLayer.frequency.y * 2.0, 0.0).xzy - 0.5;
  let at = point * cloudLayer.frequency.z + curl * (0.15 + 0.6 * low);
  let billows = dot(textureSampleLevel(detailNoise, repeating, at, 0.0).xyz, vec3f(0.46, 0.32, 0.22)) - 0.48;
  return FRAYING * saturate(0.5 + sharp * billows * mix(-3.0, 2.6, low));
}
`;
