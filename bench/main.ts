// Runs the benchmarks that are named, or all of them. Each gets a process of its own, so that none inherits another's heap.
import { fromFileUrl } from "@std/path";
import { openDevice } from "../render/gpu/device.ts";
import { denoArguments } from "./process.ts";

const ALL = ["terrain", "voxels", "clouds", "main_thread", "rays", "culling", "film", "geotiff"];

const unknown = Deno.args.filter((name) => !ALL.includes(name));
if (unknown.length > 0) {
  console.error(`error: there is no benchmark "${unknown[0]}"; choose from ${ALL.join(", ")}`);
  Deno.exit(2);
}
const { device, name } = await openDevice();
device.destroy();
console.log(`Deno ${Deno.version.deno}, ${navigator.hardwareConcurrency} cores, ${name}`);
for (const name of Deno.args.length > 0 ? Deno.args : ALL) {
  const args = denoArguments(fromFileUrl(new URL(`${name}.ts`, import.meta.url)));
  if (!(await new Deno.Command(Deno.execPath(), { args }).spawn().status).success) Deno.exitCode = 1;
}
