import { fromFileUrl } from "@std/path";
import { assertGolden, gpuTest } from "../../../golden/mod.ts";
import { Overlay, type OverlayItem } from "../../../mod.ts";
import { plainStudio } from "./support.ts";

const dir = fromFileUrl(new URL("../../goldens", import.meta.url));
const size = { width: 420, height: 240 };
const checker = {
  width: 2,
  height: 2,
  pixels: Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 0, 255, 255, 255, 255),
};
const SAMPLER: OverlayItem[] = [
  { text: "AVATAR To Þórsmörk, Łódź", offset: [6, 4], shadow: "#000" },
  { text: "Όλυμπος\nЭльбрус\nPhan Xi Păng 山", anchor: "top-right", offset: [-6, 4], size: 14, color: "#fd8" },
  { text: "Kaibab", anchor: "center", size: 72, shadow: "#0008" },
  { text: "© 2016 Société d’Exemple, CC BY 4.0", anchor: "bottom-right", size: 11, background: "#0008" },
  { text: "Lines break between words", anchor: "bottom-left", offset: [6, -4], size: 13, maxWidth: 90 },
  { sprite: "ring", anchor: "left", offset: [44, 0], size: 70 },
  { sprite: "arrow", anchor: "left", offset: [44, 0], size: 36, rotation: 1, color: "#f93", shadow: "#000" },
  { sprite: "disc", anchor: "bottom", offset: [-40, -50], size: [40, 20], color: "#0f08" },
  { sprite: [[0, -0.5], [0.5, 0.5], [-0.5, 0.5]], anchor: "bottom", offset: [20, -50], size: 30 },
  { sprite: checker, anchor: "right", offset: [-44, 10], size: 48, rotation: 0.3 },
];

gpuTest("text and sprites match their golden", async (device) => {
  using studio = await plainStudio(device);
  using overlay = await Overlay.create({ items: SAMPLER });
  await assertGolden("overlay/sampler", await studio.renderer.render(studio.stage(overlay), size), { dir });
});
