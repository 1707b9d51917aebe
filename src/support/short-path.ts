import path from "node:path";

/** An absolute path as it is shown to the user: relative to the working folder where that is shorter. */
export function shortPath(file: string): string {
  const relative = path.relative(process.cwd(), file);
  return relative !== "" && relative.length < file.length ? relative : file;
}
