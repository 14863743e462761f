// A stand-in for JSR on a loopback server. It holds the files that `deno publish` would upload, and no others.
import manifest from "../../deno.json" with { type: "json" };

export const ROOT = new URL("../../", import.meta.url);
const { name, version, exports, imports } = manifest;

/** The paths that a dry run lists. Throws if it fails, as it does for a slow type. */
export async function publishedPaths() {
  // Types are checked once, before the tests. Without the check, slow types are still refused.
  const args = ["publish", "--dry-run", "--allow-dirty", "--no-check", "--no-lock"];
  const { success, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: ROOT, env: { NO_COLOR: "1" } })
    .output();
  const said = new TextDecoder().decode(stderr);
  if (!success) throw new Error(said);
  return [...said.matchAll(/^ +(file:\S+) \(/gm)].map(([, url]) => url.slice(ROOT.href.length));
}

/** No import map applies to a published module, so `deno publish` writes each bare specifier out. So does this. */
function writtenOut(code) {
  const prefixes = Object.entries({ ...imports, [name]: `jsr:${name}@^${version}` });
  return code.replace(/(?<=(?:\bfrom |\bimport[ (])")[^".][^"]*(?=")/g, (specifier) => {
    const [key, target] = prefixes.find(([key]) => `${specifier}/`.startsWith(key.replace(/\/?$/, "/"))) ?? ["", ""];
    return target + specifier.slice(key.length);
  });
}

/** Serves the paths as this version, and lists a later one that cannot be had. Give `url` to Deno as `JSR_URL`. */
export async function serveRegistry(paths) {
  const files = new Map(), listing = {}, later = version.replace(/\d+$/, (patch) => +patch + 1);
  for (const path of paths) {
    const text = Deno.readTextFileSync(new URL(path, ROOT));
    const bytes = new TextEncoder().encode(path.endsWith(".ts") ? writtenOut(text) : text);
    const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)).toHex();
    listing[`/${path}`] = { size: bytes.length, checksum: `sha256-${digest}` };
    files.set(`/${name}/${version}/${path}`, bytes);
  }
  files.set(`/${name}/meta.json`, JSON.stringify({ versions: { [version]: {}, [later]: {} } }));
  files.set(`/${name}/${version}_meta.json`, JSON.stringify({ exports, manifest: listing }));

  const missed = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const { pathname } = new URL(request.url), body = files.get(pathname);
    if (body === undefined) missed.push(pathname);
    const type = { ts: "text/typescript", json: "application/json" }[pathname.split(".").at(-1)] ?? "text/plain";
    return new Response(body, { status: body === undefined ? 404 : 200, headers: { "content-type": type } });
  });
  return { url: `http://127.0.0.1:${server.addr.port}/`, missed, [Symbol.asyncDispose]: () => server.shutdown() };
}
