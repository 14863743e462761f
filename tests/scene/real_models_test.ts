import { assertEquals, assertRejects } from "@std/assert";
import { fromFileUrl } from "@std/path";
import { InputError } from "../../io/input_error.ts";
import { loadModel } from "../../scene/mod.ts";
import { assertClose } from "../math/support.ts";
import { meshesOf } from "./model_support.ts";

const FORMATS = new URL("../../../shared/data/formats/", import.meta.url);
const expected = await Deno.readTextFile(new URL("expected.json", FORMATS)).then(JSON.parse, () => null);

Deno.test({ name: "real models give the triangles and bounds that Assimp reads", ignore: !expected }, async (t) => {
  for (const { file, triangles, bounds } of expected.filter(({ file }) => file.startsWith("models/"))) {
    await t.step(file, async () => {
      const path = fromFileUrl(new URL(file, FORMATS));
      if (file.includes("gltf1")) return void await assertRejects(() => loadModel(path), InputError, "glTF 1.0");
      const model = await loadModel(path);
      assertEquals(model.triangleCount, triangles);
      assertClose(model.bounds.min, bounds.min, 1e-5);
      assertClose(model.bounds.max, bounds.max, 1e-5);
      assertEquals(model.warnings.filter((warning) => warning.includes("left out")), []);
      if (/textured|Fox|Air/i.test(file)) {
        assertEquals(meshesOf(model).some((mesh) => mesh.material.baseColorTexture), true);
      }
    });
  }
});
