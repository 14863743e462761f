#!/usr/bin/env node
// The npm package's command. Node has no WebGPU, so this starts the bundled command line in the Deno that npm brought.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";
import { isatty } from "node:tty";
import { fileURLToPath } from "node:url";

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

/** The binary itself: the launcher of the deno package would leave it running after a signal. */
function findDeno() {
  try {
    return createRequire(import.meta.url)("deno/install_api.cjs").runInstall();
  } catch (error) {
    fail(`Deno is missing (${error.message.split("\n")[0]}); install again, with optional dependencies`);
  }
}

const cli = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
if (!existsSync(cli)) fail("the package was not built; install it again, and let npm run its prepare script");

// The cap on V8's young heap keeps the memory of a long film level.
const flags = ["--quiet", "--allow-all", "--no-config", "--v8-flags=--max-semi-space-size=4"];
const child = spawn(findDeno(), ["run", ...flags, cli, ...process.argv.slice(2)], {
  stdio: "inherit",
  env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", DENO_NO_PACKAGE_JSON: "1" },
});
child.on("error", (error) => fail(`cannot start Deno: ${error.message}`));

// A terminal sends Ctrl+C to both processes, and a second one would cut a film's clean-up short.
process.on("SIGINT", () => [0, 1, 2].some(isatty) || child.kill("SIGINT"));
for (const signal of ["SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
child.on("exit", (code, signal) => {
  if (!signal) process.exit(code);
  process.removeAllListeners(signal).kill(process.pid, signal);
});
