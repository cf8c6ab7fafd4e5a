import "../../../scripts/support/no-telemetry.ts";

/**
 * Builds and serves the real worker with its assets, on a loopback port that the system picks. The harness persists
 * nothing, so a bucket starts empty and is never the one in `.wrangler`.
 */
export async function serveWorker(env?: string) {
  // Imported only now, with its telemetry already off.
  const { createTestHarness } = await import("wrangler");
  const server = createTestHarness({ workers: [{ configPath: "wrangler.toml", env }] });
  const { url } = await server.listen();
  return { server, origin: url.origin };
}

export default async function setup(project) {
  const { server, origin } = await serveWorker();
  project.provide("origin", origin);
  return () => server.close();
}
