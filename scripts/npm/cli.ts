// The entry of the bundled command line. In a bundle of several entries `import.meta.main` is false for cli/main.ts.
import { runProgram } from "../../cli/program.ts";

await runProgram(Deno.args);
