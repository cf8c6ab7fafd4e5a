// Builds the page and the docs viewer into .build/web, which wrangler serves as static assets.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { licenceNotices } from "./web/licences.ts";
import { syncDirectory } from "./web/sync-directory.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const SOURCE = join(ROOT, "src/web");
const SWAGGER = "node_modules/swagger-ui-dist/swagger-ui-bundle.js";
const NOTICE = "/*! Third-party licences: /licences.txt */";

const files = new Map<string, string>();
const bundled = new Set<string>([SWAGGER]);

/** Returns the file's address, whose hash lets it be cached for ever. */
function addAsset(name: string, content: string): string {
  const hash = createHash("sha256").update(content).digest("hex").slice(0, 12);
  const path = `assets/${basename(name, extname(name))}-${hash}${extname(name)}`;
  files.set(path, content);
  return `/${path}`;
}

async function addBundle(entry: string, define: Record<string, string> = {}): Promise<string> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [join(SOURCE, entry)],
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    banner: { js: NOTICE, css: NOTICE },
    define,
    metafile: true,
    write: false,
  });
  for (const input of Object.keys(metafile.inputs)) bundled.add(input);
  return addAsset(entry.replace(/\.ts$/, ".js"), outputFiles[0].text);
}

function read(path: string): string {
  return readFileSync(path, "utf8");
}

/** The bundles that the page loads only when it needs them. */
const lazy = {
  PAINTER_URL: JSON.stringify(await addBundle("map/painter.ts")),
  CORRECTOR_URL: JSON.stringify(await addBundle("csv/corrector.ts")),
  TILE_LOADER_URL: JSON.stringify(await addBundle("forecast/tile-loader.ts")),
};
/** What each "./name" in the HTML stands for. */
const addresses: Record<string, string> = {
  "main.ts": await addBundle("main.ts", lazy),
  "docs/viewer.ts": await addBundle("docs/viewer.ts"),
  "styles/page.css": await addBundle("styles/page.css"),
  "styles/docs.css": await addBundle("styles/docs.css"),
  "icon.svg": addAsset("icon.svg", read(join(SOURCE, "icon.svg"))),
  "swagger-ui-bundle.js": addAsset(SWAGGER, `${NOTICE}\n${read(join(ROOT, SWAGGER))}`),
};

for (const page of ["index.html", "docs.html"]) {
  const html = read(join(SOURCE, page)).replace(/"\.\/([^"]+)"/g, (_, name: string) => {
    if (!addresses[name]) throw new Error(`${page} refers to ${name}, which is not built.`);
    return `"${addresses[name]}"`;
  });
  files.set(page, html);
}
files.set("_headers", read(join(SOURCE, "_headers")));
files.set("licences.txt", licenceNotices(ROOT, bundled));
syncDirectory(join(ROOT, ".build/web"), files);
