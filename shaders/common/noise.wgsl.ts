/** The side of a block of ground coordinates, in metres. */
export const GROUND_BLOCK = 4096;

/** Hashes and value noise in integer arithmetic, so every GPU gives the same pattern. */
export const noise = /* wgsl */ `
const GROUND_BLOCK = ${GROUND_BLOCK}.0;
const LATTICE_PRIMES = vec3u(0x8da6b343u, 0xd8163841u, 0xcb1ab31fu);

// Four numbers from 0 to 1.
fn scramble(keys: vec4u) -> vec4f {
  let once = (keys ^ (keys >> vec4u(15u))) * 0x85ebca6bu;
  let twice = (once ^ (once >> vec4u(13u))) * 0xc2b2ae35u;
  return vec4f(vec4i(twice >> vec4u(8u))) * (1.0 / 16777216.0);
}

fn cellHash(cell: vec3i) -> vec4f {
  let key = bitcast<vec3u>(cell) * LATTICE_PRIMES;
  return scramble(vec4u(key.x + key.y + key.z) + vec4u(0x68e31da4u, 0xb5297a4du, 0x1b56c4e9u, 0x7f4a7c15u));
}

// Value noise from -1 to 1 in x, and its gradient in yzw, at a point that lies 'offset' from the cell 'origin'.
fn valueNoise(origin: vec3i, offset: vec3f) -> vec4f {
  let whole = floor(offset);
  let part = offset - whole;
  let key = bitcast<vec3u>(origin + vec3i(whole)) * LATTICE_PRIMES;
  let east = key.x + LATTICE_PRIMES.x;
  let south = key.z + LATTICE_PRIMES.z;
  let corners = vec4u(key.x, east, key.x, east) + vec4u(key.z, key.z, south, south) + key.y;
  let below = scramble(corners);
  let rise = scramble(corners + LATTICE_PRIMES.y) - below;
  let ease = part * part * (3.0 - 2.0 * part);
  let level = below + rise * ease.y;
  let weights = vec4f(1.0 - ease.x, ease.x, 1.0 - ease.x, ease.x) * vec4f(1.0 - ease.z, 1.0 - ease.z, ease.z, ease.z);
  let gradient = vec3f(
    mix(level.y - level.x, level.w - level.z, ease.z),
    dot(rise, weights),
    mix(level.z - level.x, level.w - level.y, ease.x),
  );
  return vec4f(2.0 * dot(level, weights) - 1.0, 12.0 * gradient * part * (1.0 - part));
}

// The same for a point in ground coordinates, with cells of 2^order metres; at most a block. Whole blocks are counted
// in integers, so the pattern is as fine on the far side of the world as at its origin.
fn groundNoise(block: vec2i, point: vec3f, order: i32) -> vec4f {
  let cells = block << vec2u(u32(${Math.log2(GROUND_BLOCK)} - order));
  let frequency = bitcast<f32>((127 - order) << 23u);
  // Shifting each order by a different amount keeps their lattices apart.
  return valueNoise(vec3i(cells.x, 1000 * order, cells.y), point * frequency + vec3f(0.37, 0.61, 0.23) * f32(order));
}
`;
