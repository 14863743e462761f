// Headless Chromium with WebGPU, and a loopback server for the pages that it opens.
import { extname, fromFileUrl, join } from "@std/path";
import { chromium, type Page } from "playwright-core";

const FLAGS = [
  "--enable-unsafe-webgpu",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-angle=swiftshader",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".wasm": "application/wasm",
  ".png": "image/png",
};

/** What the server holds, by URL path: text, bytes, or a local file. `/` is an empty page unless it is given. */
export type Site = Record<string, string | Uint8Array | URL>;

export interface TestBrowser extends AsyncDisposable {
  /** Open at `/`. */
  page: Page;
  origin: string;
  /** Uncaught exceptions and console errors so far. */
  errors: string[];
}

/**
 * Serves a site and opens it.
 *
 * ```ts ignore
 * await using browser = await openBrowser({ "/main.js": await bundle(new URL("main.ts", import.meta.url)) });
 * const result = await browser.page.evaluate(`import("/main.js").then((main) => main.run())`);
 * ```
 */
export async function openBrowser(site: Site = {}): Promise<TestBrowser> {
  await using stack = new AsyncDisposableStack();
  const files: Site = { "/": "<!doctype html><title>Test</title>", "/favicon.ico": "", ...site };
  const server = stack.use(Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const path = decodeURIComponent(new URL(request.url).pathname);
    const file = files[path];
    if (file === undefined) return new Response("Not found", { status: 404 });
    const body = file instanceof URL ? await Deno.readFile(file) : file;
    const type = TYPES[extname(path) || ".html"] ?? "application/octet-stream";
    return new Response(body as BodyInit, { headers: { "content-type": type } });
  }));
  const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  stack.defer(() => browser.close());

  const origin = `http://127.0.0.1:${server.addr.port}`;
  const page = await browser.newPage();
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(origin);
  const owned = stack.move();
  return { page, origin, errors, [Symbol.asyncDispose]: () => owned.disposeAsync() };
}

/** A TypeScript module and its imports as one JavaScript module for a browser. */
export async function bundle(entry: URL): Promise<string> {
  const args = ["bundle", "--quiet", "--platform", "browser", "--config", denoConfig(), fromFileUrl(entry)];
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  if (!success) throw new Error(`Cannot bundle ${entry}:\n${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout);
}

/** The config file that a Deno started by a test must use. */
export function denoConfig(): string {
  return Deno.env.get("KAIBAB_DENO_CONFIG") ?? fromFileUrl(new URL("../../deno.json", import.meta.url));
}

function findChromium(): string {
  const named = Deno.env.get("KAIBAB_CHROMIUM");
  if (named) return named;
  const folders = Deno.env.get("PATH")?.split(Deno.build.os === "windows" ? ";" : ":") ?? [];
  const windowsRoots = ["ProgramFiles", "ProgramFiles(x86)", "LocalAppData"].flatMap((name) =>
    Deno.env.get(name) ?? []
  );
  const found = [
    ...["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((folder) => join(folder, name))),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    ...windowsRoots.map((root) => join(root, "Google/Chrome/Application/chrome.exe")),
    ...windowsRoots.map((root) => join(root, "Microsoft/Edge/Application/msedge.exe")),
  ].find(isFile);
  if (!found) throw new Error("Chromium was not found: install it, or set KAIBAB_CHROMIUM to its path");
  return found;
}

function isFile(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}
