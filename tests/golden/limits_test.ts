import { assert, assertFalse } from "@std/assert";
import { compareImages, gpuTest } from "../../golden/mod.ts";
import { defects, drawBlocks } from "./fixtures/blocks.ts";
import { compareWithChromium } from "./fixtures/second_driver.ts";

gpuTest("the default limits catch each small defect", async (device) => {
  const sound = await drawBlocks(device);
  for (const [name, overrides] of Object.entries(defects)) {
    const { pass, summary } = compareImages(await drawBlocks(device, overrides), sound);
    assertFalse(pass, `${name}: ${summary}`);
  }
});

gpuTest("the default limits pass another driver, with the kit running in a browser", async (device) => {
  const views = [{ yaw: 0, sampleCount: 1 }, { yaw: 0.5, sampleCount: 1 }, { yaw: 3.5, sampleCount: 4 }];
  for (const { pass, summary } of await compareWithChromium(device, views)) assert(pass, summary);
});
