/**
 * The `kaibab` command. Run it with `--help` for its commands and flags.
 *
 * @module
 */
import { runProgram } from "./program.ts";

if (import.meta.main) await runProgram(Deno.args);
