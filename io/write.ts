import { messageOf } from "./input_error.ts";

/**
 * Writes a file under a temporary name and renames it, so that no reader and no failure ever meets half a file.
 * Makes missing folders. Deno only.
 */
export async function writeFileAtomically(path: string, bytes: Uint8Array): Promise<void> {
  const separator = Deno.build.os === "windows" ? /[^\\/]*$/ : /[^/]*$/;
  const folder = path.replace(separator, "");
  const temporary = `${folder}.kaibab-${crypto.randomUUID()}.tmp`;
  try {
    if (folder) await Deno.mkdir(folder, { recursive: true });
    await Deno.writeFile(temporary, bytes);
    await Deno.rename(temporary, path);
  } catch (error) {
    await Deno.remove(temporary).catch(() => {});
    throw new Error(`cannot write ${path}: ${messageOf(error).replace(/ \(os error.*/s, "")}`);
  }
}
