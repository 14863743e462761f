// A long film across fresh terrain: memory must level off, and each frame must cost the same as those before.
import { renderFilm } from "../render/film/render_film.ts";

const FRAMES = 1000, EARLY = 100, WINDOW = 20;
/** How much more memory is allowed at the end than after the early frames. */
const MOST_GROWTH = 1.1;

export async function run(): Promise<void> {
  const film = renderFilm({
    world: { seed: 7 },
    camera: { at: [0, 0], altitude: 4200, pitch: -25 },
    look: { quality: "draft", clouds: 0.3, sun: [200, 35] },
    film: { to: [9, 0], frames: FRAMES },
    output: { size: [128, 72] },
  });
  const marks: { seconds: number; bytes: number }[] = [];
  for await (const _ of film) marks.push({ seconds: performance.now() / 1000, bytes: Deno.memoryUsage().rss });

  // The least of some frames, since garbage comes and goes.
  const memoryAt = (frames: number) => Math.min(...marks.slice(frames - WINDOW, frames).map(({ bytes }) => bytes));
  console.log(
    `\n${FRAMES} frames of 128x72, a kilometre apart\n`,
  );
  console.log(`| Frames | Seconds | ms a frame | Memory |\n| --- | --- | --- | --- |`);
  for (let frames = EARLY; frames <= FRAMES; frames += EARLY) {
    const { seconds } = marks[frames - 1], each = (seconds - marks[frames - EARLY].seconds) / (EARLY - 1) * 1000;
    const cells = [
      frames,
      (seconds - marks[0].seconds).toFixed(1),
      each.toFixed(0),
      `${(memoryAt(frames) / 2 ** 20).toFixed(0)} MB`,
    ];
    console.log(`| ${cells.join(" | ")} |`);
  }
  const growth = memoryAt(FRAMES) / memoryAt(EARLY);
  console.log(
    `\nMemory after ${FRAMES} frames is ${growth.toFixed(2)}x that after ${EARLY}: ${
      growth <= MOST_GROWTH ? "met" : "MISSED"
    }`,
  );
}

if (import.meta.main) await run();
