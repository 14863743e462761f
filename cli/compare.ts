import type { Command } from "commander";
import { InputError } from "../io/input_error.ts";

interface Flags {
  diff?: string;
  report?: string;
  mask?: string;
  maxMean?: string;
  maxWorst?: string;
  exact?: boolean;
  ignoreNoise: boolean;
  unused?: string;
  json?: boolean;
}

/** Adds `compare`, which measures how different two pictures, or two folders of them, look. */
export function addCompareCommand(program: Command): void {
  program.command("compare")
    .description("measure how different two pictures or two folders look; exit 1 above the limits")
    .argument("[expected]", "a PNG, JPEG or WebP picture, or a folder of them")
    .argument("[actual]", "the picture or folder to check")
    .option("--diff <path>", "write the heat map to this PNG; for folders, one for each failure into this folder")
    .option("--report <file>", "write an HTML report of the failures")
    .option("--max-mean <0..1>", "limit on the mean error")
    .option("--max-worst <0..1>", "limit on the error of the worst 7x7 pixels")
    .option("--exact", "pass only when every pixel is equal")
    .option("--no-ignore-noise", "also count rounding and scattered edge pixels: plain FLIP")
    .option("--mask <file>", "a picture that is white where pixels are left out")
    .option("--unused <folder>", "instead of comparing, list the goldens that the latest test run did not use")
    .option("--json", "print one JSON object")
    .action(async (expected: string | undefined, actual: string | undefined, flags: Flags) => {
      let pass: boolean;
      if (flags.unused !== undefined && expected === undefined) pass = await listUnused(flags.unused, flags);
      else if (flags.unused === undefined && expected && actual) pass = await compare(expected, actual, flags);
      else throw new InputError("compare takes two pictures, two folders, or --unused FOLDER alone");
      if (!pass) Deno.exitCode = 1;
    });
}

async function compare(expected: string, actual: string, flags: Flags): Promise<boolean> {
  const limits = {
    maxMean: parseLimit("--max-mean", flags.maxMean),
    maxWorst: parseLimit("--max-worst", flags.maxWorst),
  };
  const { compareFiles, readPicture } = await import("../golden/compare_files.ts");
  const mask = flags.mask === undefined ? undefined : await readPicture(flags.mask);
  const pictures = await compareFiles(expected, actual, { ...flags, ...limits, mask }).catch((error) => {
    throw mask && error instanceof RangeError ? new InputError(`--mask ${flags.mask}: ${error.message}`) : error;
  });
  const failed = pictures.filter(({ pass }) => !pass).length;
  if (flags.json) {
    console.log(JSON.stringify({ pass: failed === 0, pictures }));
  } else {
    for (const { pass, name, summary } of pictures) console.log(`${pass ? "pass" : "FAIL"}  ${name}: ${summary}`);
    if (pictures.length > 1) console.log(`${failed} of ${pictures.length} pictures failed`);
  }
  return failed === 0;
}

async function listUnused(folder: string, { json }: Flags): Promise<boolean> {
  const { listUnusedGoldens } = await import("../golden/unused_goldens.ts");
  const unused = await listUnusedGoldens(folder);
  if (json) console.log(JSON.stringify({ unused }));
  else for (const path of unused) console.log(path);
  return unused.length === 0;
}

function parseLimit(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const limit = Number(text);
  if (text.trim() !== "" && limit >= 0 && limit <= 1) return limit;
  throw new InputError(`${flag} must be a number from 0 to 1, not "${text}"`);
}
