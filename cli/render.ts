import type { Command } from "commander";
import { InputError } from "../io/input_error.ts";
import { toUrl } from "../io/location.ts";
import { writeFileAtomically } from "../io/write.ts";
import { checkWritable, encodePfm, pictureEncoder } from "./outputs.ts";
import { Progress } from "./progress.ts";
import { addShotFlags, readShot } from "./shot_flags.ts";

export function addRenderCommand(program: Command): void {
  const command = program.command("render").description("write a picture of a real place or of the procedural world")
    .argument("[shot.json]", "a shot; flags override it");
  addShotFlags(command).option("--json", "print one JSON object that describes the run").action(render);
}

async function render(file: string | undefined, flags: Record<string, unknown>): Promise<void> {
  const { shot, loading } = await readShot(file, flags), { size: [width, height], file: output, depth } = shot.output;
  const encode = pictureEncoder(output), outputs = depth === undefined ? [output] : [output, depth];
  if (depth !== undefined && !/\.pfm$/i.test(depth)) throw new InputError(`the depth file ${depth} must end in .pfm`);
  const sources = [shot.world.elevation, shot.world.imagery].flat().flatMap((name) => name ? toUrl(name).href : []);
  if (sources.includes(toUrl(output).href)) {
    throw new InputError(`${output} is a source of this shot; write to another file`);
  }
  await Promise.all(outputs.map(checkWritable));

  using progress = new Progress();
  progress.show("opening the sources", true);
  const { ShotSession } = await import("../render/shot/session.ts");
  using session = await ShotSession.open(shot, {
    ...loading,
    timing: flags.json === true,
    onWarning: (message) => progress.say(`warning: ${message}`),
    onProgress: (pending) =>
      progress.show(
        pending ? `loading: ${session.stage.terrain.tiles.loaded} tiles read, ${pending} pages to go` : "drawing",
        !pending,
      ),
  });
  const started = performance.now(), picture = await session.picture(), drawn = performance.now();
  const { terrain } = session.stage, files = [await encode(picture, terrain.credits)];
  if (depth !== undefined) files.push(encodePfm(await session.distances(), width, height));
  for (const [index, name] of outputs.entries()) await writeFileAtomically(name, files[index]);

  const totalMs = performance.now(),
    { gpuBytes, passes } = session.renderer.stats,
    round = (ms: number) => +ms.toFixed(1);
  if (!flags.json) {
    return progress.say(`wrote ${outputs.join(" and ")} (${width}x${height}) in ${(totalMs / 1000).toFixed(1)} s`);
  }
  progress.show("", true);
  console.log(JSON.stringify({
    outputs,
    adapter: session.adapter,
    gpuBytes,
    tiles: terrain.tiles,
    credits: terrain.credits,
    timings: {
      totalMs: round(totalMs),
      firstFrameMs: round(drawn),
      perFrameMs: round(drawn - started),
      passes: Object.fromEntries(Object.entries(passes).map(([name, ms]) => [name, round(ms)])),
    },
  }));
}
