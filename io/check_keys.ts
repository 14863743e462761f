import { InputError } from "./input_error.ts";
import { nearestName } from "./nearest_name.ts";

/**
 * Throws unless a value is an object with none but the known keys. `deno run` checks no types, and a misspelt option
 * would otherwise give its default in silence. `what` names the object in the error.
 */
export function checkKeys(what: string, value: unknown, names: readonly string[]): void {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new InputError(`${what} must be an object such as { ${names[0]}: … } (got ${JSON.stringify(value)})`);
  }
  const [stray] = Object.entries(value).find(([key, item]) => item !== undefined && !names.includes(key)) ?? [];
  if (stray === undefined) return;
  const nearest = nearestName(stray, names);
  throw new InputError(
    `"${stray}" is no key of ${what}; ${nearest ? `did you mean "${nearest}"?` : `the keys are ${names.join(", ")}`}`,
  );
}
