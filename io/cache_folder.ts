/** Where this user's downloads are kept: `KAIBAB_CACHE`, or the platform's cache folder. Deno only. */
export function defaultCacheFolder(): string | undefined {
  const variable = (name: string) =>
    Deno.permissions.querySync({ name: "env", variable: name }).state === "granted" && Deno.env.get(name) || undefined;
  const under = (name: string, path: string) => variable(name)?.concat(path);
  return variable("KAIBAB_CACHE") ?? under("XDG_CACHE_HOME", "/kaibab") ??
    (Deno.build.os === "windows"
      ? under("LOCALAPPDATA", "\\kaibab\\cache")
      : under("HOME", Deno.build.os === "darwin" ? "/Library/Caches/kaibab" : "/.cache/kaibab"));
}
