import { InputError } from "../io/input_error.ts";
import { goldensFolder, listFiles } from "./golden_files.ts";
import { readRunLog } from "./run_log.ts";

/**
 * The paths of the goldens in a folder that the latest test run did not ask for. Call it after a whole, passing run:
 * a test that was filtered out or stopped early asks for nothing. No file is removed.
 *
 * @param dir The goldens folder. Default: as for `assertGolden`.
 */
export async function listUnusedGoldens(dir?: string | URL): Promise<string[]> {
  const folder = goldensFolder(dir);
  const log = await readRunLog(folder);
  if (!log) throw new InputError(`no test run has used ${folder}; check the name, and run the tests first`);
  const used = new Set(log.checks.map(({ stem }) => `${stem}.png`));
  const files = await listFiles(folder, /\.png$/);
  return files.filter((file) => !used.has(file.normalize())).map((file) => `${folder}/${file}`);
}
