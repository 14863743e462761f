/** An environment variable; undefined when it is unset or empty, or when Deno may not read it. */
export function getEnv(name: string): string | undefined {
  return mayUse(name) && Deno.env.get(name) || undefined;
}

/** Sets a variable that has no value yet, for the whole process, if Deno may. */
export function setEnvDefault(name: string, value: string): void {
  if (mayUse(name) && !getEnv(name)) Deno.env.set(name, value);
}

/** Whether a variable is set to anything but `0` or `false`. */
export function isEnvOn(name: string): boolean {
  return !["0", "false"].includes(getEnv(name)?.toLowerCase() ?? "0");
}

function mayUse(variable: string): boolean {
  return Deno.permissions.querySync({ name: "env", variable }).state === "granted";
}
