/** Runs a program to its end and gives its stdout. Throws with all that it printed if it fails. */
export async function run(program: string, args: string[], options: Deno.CommandOptions = {}): Promise<string> {
  const { code, stdout, stderr } = await command(program, args, options).output();
  const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (code !== 0) throw new Error(`${program} ${args.join(" ")} ended with ${code}:\n${out}${err}`);
  return out;
}

/** A command without colours. On Windows, npm and whatever npm or Deno installs as a command are batch files. */
export function command(program: string, args: string[], options: Deno.CommandOptions = {}): Deno.Command {
  const isBatch = Deno.build.os === "windows" && !["git", "node"].includes(program) && !program.endsWith(".exe");
  const env = { NO_COLOR: "1", ...options.env };
  return new Deno.Command(isBatch ? `${program}.cmd` : program, { stdin: "null", ...options, args, env });
}
