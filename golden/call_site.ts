/** The callers in a stack trace as `URL:line:column`, innermost first, without the kit's and the runtime's own. */
export function callSites(trace: Error): string[] {
  const kit = new URL(".", import.meta.url).href;
  const sites = trace.stack?.match(/(?:file|https?):\/\/\S+:\d+:\d+/g) ?? [];
  return sites.filter((site) => !site.startsWith(kit));
}
