import { fromFileUrl } from "@std/path";

const inRoot = (path: string) => fromFileUrl(new URL(`../../${path}`, import.meta.url));

/** Runs the command line in a folder, which also holds its cache. */
export async function kaibab(folder: string, ...args: string[]): Promise<{ code: number; out: string; err: string }> {
  const config = Deno.env.get("KAIBAB_DENO_CONFIG") ?? inRoot("deno.json");
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "--quiet", "--allow-all", "--config", config, inRoot("cli/main.ts"), ...args],
    cwd: folder,
    env: { KAIBAB_CACHE: `${folder}/cache`, NO_COLOR: "1" },
  }).output();
  return { code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
}
