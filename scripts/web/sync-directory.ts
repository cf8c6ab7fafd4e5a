import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/**
 * Makes `directory` hold exactly `files`. A running server may be reading it, so it is never emptied:
 * an unchanged file is left alone and a changed one is replaced in one step.
 */
export function syncDirectory(directory: string, files: ReadonlyMap<string, string>): void {
  const wanted = new Map([...files].map(([name, content]) => [join(directory, name), content]));
  const draft = `${directory}.${process.pid}.tmp`;
  for (const [path, content] of wanted) {
    if (existsSync(path) && readFileSync(path, "utf8") === content) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, content);
    renameSync(draft, path);
  }
  for (const entry of readdirSync(directory, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isFile() && !wanted.has(path)) rmSync(path, { force: true });
  }
}
