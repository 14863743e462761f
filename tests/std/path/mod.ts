// Stands in for jsr:@std/path where JSR cannot be reached. Only the functions that the tests use.
export { basename, dirname, extname, join, relative, resolve } from "node:path";
export { fileURLToPath as fromFileUrl, pathToFileURL as toFileUrl } from "node:url";
