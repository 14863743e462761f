/** Runs a program to its end and gives its stdout. Throws with all that it printed if it fails. */
export async function run(program: string, args: string[], options: Deno.CommandOptions = {}): Promise<string> {
  const { code, stdout, stderr } = await command(program, args, options).output();
  const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (code !== 0) throw new Error(`${program} ${args.join(" ")} ended with ${code}:\n${out}${err}`);
  return out;
}

/** A command that prints no colours and can ask no questions. */
export function command(program: string, args: string[], options: Deno.CommandOptions = {}): Deno.Command {
  return new Deno.Command(program, { stdin: "null", ...options, args, env: { NO_COLOR: "1", ...options.env } });
}
