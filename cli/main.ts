/**
 * The `kaibab` command. Run it with `--help` for its commands and flags.
 *
 * @module
 */
import { Command, CommanderError } from "commander";
import manifest from "../deno.json" with { type: "json" };
import { InputError, messageOf } from "../io/input_error.ts";
import { addCompareCommand } from "./compare.ts";
import { addDoctorCommand } from "./doctor.ts";
import { addHeightCommand } from "./height.ts";
import { addInfoCommand } from "./info.ts";
import { addRenderCommand } from "./render.ts";
import { addServeCommand } from "./serve.ts";

async function main(args: string[]): Promise<void> {
  const program = new Command("kaibab")
    .description("Draws real or invented terrain, smooth or as cubes, with or without a GPU.")
    .version(manifest.version)
    .exitOverride();
  for (
    const add of [
      addRenderCommand,
      addHeightCommand,
      addInfoCommand,
      addCompareCommand,
      addServeCommand,
      addDoctorCommand,
    ]
  ) {
    add(program);
  }
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    // The parser has already said what it found wrong.
    if (error instanceof CommanderError) {
      Deno.exitCode = error.exitCode === 0 ? 0 : 2;
      return;
    }
    console.error(Deno.env.get("KAIBAB_DEBUG") ? error : `error: ${messageOf(error)}`);
    Deno.exitCode = error instanceof InputError ? 2 : 1;
  }
}

if (import.meta.main) {
  await main(Deno.args);
  // Requests that were given up may still hold connections open.
  Deno.exit();
}
