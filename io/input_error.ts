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

/** Runs a job, and puts a file's name before the message of an `InputError` that lacks it. */
export async function withName<Result>(name: string, job: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await job();
  } catch (error) {
    if (error instanceof InputError && !error.message.includes(name)) error.message = `${name}: ${error.message}`;
    throw error;
  }
}
