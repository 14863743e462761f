// Prints the figures behind the default limits, for docs/testing.md.
import { runOnWatchedDevice } from "../../golden/test_runner.ts";
import { compareImages } from "../../golden/mod.ts";
import { defects, drawBlocks } from "./fixtures/blocks.ts";
import { compareWithChromium } from "./fixtures/second_driver.ts";

await runOnWatchedDevice("margins", async (device) => {
  for (const sampleCount of [1, 4]) {
    const views = [0, 0.02, 0.5, 0.785, 1.3, 2.2, 3.5, 5].map((yaw) => ({ yaw, sampleCount }));
    const results = await compareWithChromium(device, views);
    results.forEach(({ summary }, i) => console.log(`Chromium, ${sampleCount}x, yaw ${views[i].yaw}: ${summary}`));
  }
  const sound = await drawBlocks(device);
  for (const [name, overrides] of Object.entries(defects)) {
    console.log(`${name}: ${compareImages(await drawBlocks(device, overrides), sound).summary}`);
  }
  for (const exposure of [1 / 16, 1 / 8, 4, 8]) {
    const brighter = await drawBlocks(device, { exposure: 1.05 * exposure });
    console.log(`exposure ${exposure} +5%: ${compareImages(brighter, await drawBlocks(device, { exposure })).summary}`);
  }
});
