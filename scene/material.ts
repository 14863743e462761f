/** A picture for a texture, top row first: RGBA bytes, or an image file that the renderer decodes. */
export type TextureImage =
  | { readonly width: number; readonly height: number; readonly pixels: Uint8Array }
  | { readonly bytes: Uint8Array; readonly mimeType: string };

/** What lies outside 0..1 on a texture, by WebGPU's names. */
export type WrapMode = "repeat" | "mirror-repeat" | "clamp-to-edge";

/** A picture laid on a surface. Its top left corner is at (u, v) = (0, 0). */
export interface Texture {
  /** Textures that share this object share their memory. */
  readonly image: TextureImage;
  /** Default `"repeat"`. */
  readonly wrapU?: WrapMode;
  /** Default `"repeat"`. */
  readonly wrapV?: WrapMode;
}

/** A metallic-roughness surface, as in glTF. Colours are linear, and each factor multiplies its texture. */
export interface Material {
  /** Default: empty. */
  readonly name: string;
  /** Red, green, blue and alpha. Default: opaque white. */
  readonly baseColor: readonly [number, number, number, number];
  /** 0 for paint or stone, 1 for bare metal. Default 0. */
  readonly metallic: number;
  /** 0 for a mirror, 1 for chalk. Default 0.8. */
  readonly roughness: number;
  /** The light that the surface gives off. Default: none. */
  readonly emissive: readonly [number, number, number];
  /** Whether alpha is ignored, cuts holes or blends. Default: `"blend"` if the base alpha is below 1, or `"opaque"`. */
  readonly alphaMode: "opaque" | "mask" | "blend";
  /** With `"mask"`, the alpha below which there is a hole. Default 0.5. */
  readonly alphaCutoff: number;
  /** Whether the backs of triangles are drawn. Default false. */
  readonly doubleSided: boolean;
  /** Scales the sideways part of the normal texture. Default 1. */
  readonly normalScale: number;
  /** How much of the occlusion texture applies. Default 1. */
  readonly occlusionStrength: number;
  /** sRGB colour, and linear alpha. */
  readonly baseColorTexture?: Texture;
  /** Linear: roughness in green, metallic in blue. */
  readonly metallicRoughnessTexture?: Texture;
  /** Linear: tangent-space normals, green up. */
  readonly normalTexture?: Texture;
  /** sRGB. */
  readonly emissiveTexture?: Texture;
  /** Linear: the share of ambient light, in red. */
  readonly occlusionTexture?: Texture;
}

/**
 * A material with defaults for whatever is left out. Materials never change: to alter a mesh, give it a new one.
 *
 * @example
 * ```ts
 * import { createMaterial } from "@kaibab/engine";
 *
 * const gold = createMaterial({ baseColor: [1, 0.77, 0.34, 1], metallic: 1, roughness: 0.3 });
 * const dullGold = createMaterial({ ...gold, roughness: 0.7 });
 * ```
 */
export function createMaterial(options: Partial<Material> = {}): Material {
  const baseColor = options.baseColor ?? [1, 1, 1, 1];
  return {
    ...options,
    name: options.name ?? "",
    baseColor,
    metallic: options.metallic ?? 0,
    roughness: options.roughness ?? 0.8,
    emissive: options.emissive ?? [0, 0, 0],
    alphaMode: options.alphaMode ?? (baseColor[3] < 1 ? "blend" : "opaque"),
    alphaCutoff: options.alphaCutoff ?? 0.5,
    doubleSided: options.doubleSided ?? false,
    normalScale: options.normalScale ?? 1,
    occlusionStrength: options.occlusionStrength ?? 1,
  };
}
