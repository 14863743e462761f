import { callSites } from "./call_site.ts";

/** A shader module with what is needed to say where its text came from. */
export interface ShaderRecord {
  module: GPUShaderModule;
  code: string;
  trace: Error;
}

/** Bounds the search through a large project. */
const MAX_FILES = 2000;

/** One message for each compile error, with the file and line where the faulty WGSL was written. */
export async function describeShaderErrors({ module, code, trace }: ShaderRecord): Promise<string[]> {
  const { messages } = await module.getCompilationInfo();
  const sites = callSites(trace);
  return messages.filter(({ type }) => type === "error").map(({ message, lineNum, linePos }) => {
    const source = findLine(code.split("\n"), lineNum - 1, sites.map((site) => site.replace(/:\d+:\d+$/, "")));
    const where = source ? `at ${source}` : `in the module made at ${sites[0] ?? "an unknown place"}`;
    return `Shader error ${where} (WGSL line ${lineNum}, column ${linePos}):\n${message.trim()}`;
  });
}

/**
 * The compiler counts lines in a string that was often joined from several files. So this looks for the line's text
 * in the calling files and in those they refer to, and takes the match whose neighbouring lines agree best.
 */
function findLine(shader: string[], index: number, callers: string[]): string | undefined {
  const wanted = shader[index]?.trim();
  if (!wanted) return undefined;
  let best: string | undefined;
  let bestScore = 0;
  for (const [url, text] of reachableFiles(callers)) {
    const lines = text.split("\n");
    lines.forEach((line, at) => {
      if (!line.includes(wanted)) return;
      const agrees = (step: number) => lines[at + step]?.trim() === shader[index + step]?.trim();
      const score = 1 + [-3, -2, -1, 0, 1, 2, 3].filter(agrees).length;
      if (score > bestScore) [best, bestScore] = [`${url}:${at + 1}`, score];
    });
  }
  return best;
}

function* reachableFiles(roots: string[]): Generator<[url: string, text: string]> {
  const urls = new Set(roots.filter((url) => url.startsWith("file:")));
  for (const url of urls) {
    let text: string;
    try {
      text = Deno.readTextFileSync(new URL(url));
    } catch {
      continue; // Not a file, or not ours to read: the error is still reported, by its call site.
    }
    yield [url, text];
    for (const [, path] of text.matchAll(/["'](\.\.?\/[^"'\n]+\.(?:[cm]?[jt]sx?|wgsl))["']/g)) {
      if (urls.size < MAX_FILES) urls.add(new URL(path, url).href);
    }
  }
}
