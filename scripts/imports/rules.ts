import { posix } from "node:path";

/** The folders of src, each of which may import only those before it. The library is the files at the top of src. */
const LAYERS = [
  "support",
  "atmosphere",
  "models",
  "grid",
  "forecast",
  "query",
  "service",
  "formats",
  "soundings",
  "stations",
  "library",
];
/** They come after all the layers, and import no other entry point. */
const ENTRY_POINTS = ["worker", "publisher", "cli", "client", "web"];
const SPECIFIER = /(?:\bfrom|\bimport\(?) *"([^"\n]+)"/g;
const MASK_FIELD = /\b(?:fields|row|defaults)\.(?:given|stated)\b/;

function partOf(path: string): string {
  const [top, folder, ...rest] = path.split("/");
  if (top !== "src") return top;
  return rest.length > 0 ? folder : "library";
}

function whyNot(from: string, to: string, target: string): string | undefined {
  if (from === to || (from === "worker" && to === "grids")) return undefined;
  if (ENTRY_POINTS.includes(to)) return `${to} is an entry point`;
  if (!LAYERS.includes(to)) return "it is in none of the layers";
  if (target === "src/query/masks.ts") return "masks stay inside query";
  if (from === "grid" && to === "models") return "grid knows no model";
  return ENTRY_POINTS.includes(from) || LAYERS.indexOf(to) < LAYERS.indexOf(from)
    ? undefined
    : `${to} comes after ${from}`;
}

/** What is wrong with the imports of one source file. `path` is from the repository's root. */
export function importFaults(path: string, text: string): string[] {
  const from = partOf(path);
  if (![...LAYERS, ...ENTRY_POINTS].includes(from))
    return [`${path} is in a folder that is neither a layer nor an entry point.`];
  const faults = [...text.matchAll(SPECIFIER)].flatMap(([, specifier]) => {
    const target = posix.join(posix.dirname(path), specifier);
    let reason = specifier.startsWith(".") ? whyNot(from, partOf(target), target) : undefined;
    if (specifier.startsWith("node:") && from !== "cli") reason = "only the command runs on Node alone";
    return reason ? [`${path} may not import ${specifier}: ${reason}.`] : [];
  });
  return from !== "query" && MASK_FIELD.test(text)
    ? [...faults, `${path} reads a mask, but masks stay inside query.`]
    : faults;
}
