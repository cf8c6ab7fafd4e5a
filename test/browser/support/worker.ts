import "../../../scripts/support/no-telemetry.ts";

/** Builds and serves the real worker with its assets, on a loopback port that the system picks. */
export default async function setup(project) {
  // Imported only now, with its telemetry already off.
  const { createTestHarness } = await import("wrangler");
  const server = createTestHarness({ workers: [{ configPath: "wrangler.toml" }] });
  const { url } = await server.listen();
  project.provide("origin", url.origin);
  return () => server.close();
}
