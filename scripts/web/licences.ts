import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENCE = /^(?:licen[cs]e|notice)(?:\.|$)/i;

/** The licence of every package that one of `inputs` (paths from `root`) belongs to. */
export function licenceNotices(root: string, inputs: Iterable<string>): string {
  const paths = [...inputs];
  const folders = new Set(paths.flatMap((path) => PACKAGE.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const read = (file: string): string => readFileSync(join(root, folder, file), "utf8").trim();
    // A prebuilt bundle keeps the notices of what is inside it in NAME.LICENSE.txt.
    const files = readdirSync(join(root, folder)).filter(
      (file) => LICENCE.test(file) || paths.some((path) => `${path}.LICENSE.txt` === `${folder}/${file}`),
    );
    if (files.length === 0) throw new Error(`${folder} is bundled, but has no licence file.`);
    const { name, version } = JSON.parse(read("package.json")) as { name: string; version: string };
    return [`==== ${name} ${version} ====`, ...files.map(read)].join("\n\n");
  });
  return `${["These pages include the following third-party code and data.", ...notices].join("\n\n\n")}\n`;
}
