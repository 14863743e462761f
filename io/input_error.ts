/**
 * Bad input: a flag, a shot or a file that cannot be used as it is. The message names the value or the file,
 * the cause and the fix.
 */
export class InputError extends Error {
  /** Always `"InputError"`. */
  override name: string = "InputError";
}

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
