import { describe, expect, test } from "vitest";
import { LayerTracer } from "../../src/atmosphere/layer-tracer.ts";
import { LevelProfile } from "../../src/atmosphere/level-profile.ts";
import { RayTracer } from "../../src/atmosphere/ray-tracer.ts";

const RADIANS = Math.PI / 180;
const R = 6_371_000;

function profileOf(heights, hydrostatic, wet = () => 0) {
  return new LevelProfile(heights.map((height) => ({ height, hydrostatic: hydrostatic(height), wet: wet(height) })));
}
const every = (step, top) => Array.from({ length: top / step + 1 }, (_, i) => i * step);
const dry = (height) => 270 * Math.exp(-height / 8000);

/** The expected values: straight lines through thin shells, with Snell's law at each, in plane coordinates. */
function throughShells(profile, elevation) {
  const index = (height) => 1 + 1e-6 * profile.refractivity(height);
  const invariant = index(0) * R * Math.cos(elevation * RADIANS);
  const sums = { angle: 0, optical: 0, wet: 0 };
  const cross = (from, to, n, wet) => {
    const impact = invariant / n;
    const length = Math.sqrt((R + to) ** 2 - impact ** 2) - Math.sqrt((R + from) ** 2 - impact ** 2);
    sums.angle += Math.acos(impact / (R + to)) - Math.acos(impact / (R + from));
    sums.optical += n * length;
    sums.wet += 1e-6 * wet * length;
  };
  for (let from = 0; from < profile.top; ) {
    const to = Math.min(from + 0.02 + from / 2000, profile.top);
    cross(from, to, index((from + to) / 2), profile.at((from + to) / 2).wet);
    from = to;
  }
  const orbit = 26_560_000;
  cross(profile.top, orbit - R, 1, 0);
  const [along, up] = [orbit * Math.sin(sums.angle), orbit * Math.cos(sums.angle) - R];
  return { delay: sums.optical - Math.hypot(along, up), wet: sums.wet, geometric: Math.atan2(up, along) / RADIANS };
}

describe("a profile with a duct", () => {
  // The vapour falls by 60 N units between 100 and 200 m.
  const wet = (height) => (height <= 100 ? 110 : 50 * Math.exp((200 - height) / 2000));
  const profile = profileOf([...every(100, 20_000), 120_000], dry, (height) => (height < 20_000 ? wet(height) : 0));
  const tracer = new LayerTracer(profile, 0);
  // By Snell's law, a ray is level at the duct's top if cos e = n·r there over n·r at the antenna.
  const critical = Math.acos(((1 + 1e-6 * (dry(200) + 50)) * (R + 200)) / ((1 + 380e-6) * R)) / RADIANS;

  test("traps the rays under the critical angle, and no others", () => {
    expect(tracer.trappingElevation).toBeCloseTo(critical, 5);
    expect(tracer.ductTop).toBe(200);
    expect(tracer.leavingAt(critical - 1e-5)).toBeUndefined();
    expect(tracer.leavingAt(0)).toBeUndefined();
    expect(tracer.leavingAt(critical + 1e-5).hydrostatic).toBeGreaterThan(80);
  });

  test.each([
    [0.5, 0.005],
    [1, 0.002],
    [3, 0.0005],
    [30, 0.0001],
  ])("gives a ray at %s° that thin shells give", (elevation, tolerance) => {
    const [ray, expected] = [tracer.leavingAt(elevation), throughShells(profile, elevation)];
    expect(Math.abs(ray.hydrostatic + ray.wet - expected.delay)).toBeLessThan(tolerance);
    expect(Math.abs(ray.wet - expected.wet)).toBeLessThan(tolerance);
    expect(ray.geometricElevation).toBeCloseTo(expected.geometric, 3);
  });

  test.each([0, 0.01, 1, 45, 90])("reaches a satellite at %s° by a ray above the duct", (elevation) => {
    const ray = tracer.reaching(elevation);
    expect(ray.geometricElevation).toBeCloseTo(elevation, 8);
    expect(ray.apparentElevation).toBeGreaterThan(critical);
    expect(throughShells(profile, ray.apparentElevation).geometric).toBeCloseTo(elevation, 3);
  });

  test("is no duct to an antenna above it", () => {
    expect(new LayerTracer(profile, 200).trappingElevation).toBe(0);
  });
});

test("air that bends rays upwards leaves the lowest satellites out of reach", () => {
  const rising = profileOf([0, 100, 300, 120_000], (height) => (height === 0 ? 100 : 1.6 * dry(height)));
  const tracer = new LayerTracer(rising, 0);
  const lowest = throughShells(rising, 0.2).geometric;
  expect(tracer.lowestRay.geometricElevation).toBeGreaterThan(0);
  expect(tracer.reaching(0)).toBeUndefined();
  expect(tracer.reaching(lowest).apparentElevation).toBeCloseTo(0.2, 2);
});

test("thousands of noisy levels keep their delay when they share layers", () => {
  const noisy = (height) => (height < 10_000 ? 40 * Math.exp(-height / 2500) * (1 + 0.02 * Math.sin(height)) : 0);
  const profile = profileOf([...every(5, 30_000), 120_000], dry, noisy);
  const ray = new LayerTracer(profile, 0).leavingAt(2);
  expect(Math.abs(ray.hydrostatic + ray.wet - throughShells(profile, 2).delay)).toBeLessThan(0.002);
});

test.each([0, 1234, 25_000])("agrees with the tracer of smooth air, from %s m", (height) => {
  const profile = profileOf([0, 2000, 9000, 120_000], dry, (level) => (level === 0 ? 60 : 0));
  const [layers, smooth] = [new LayerTracer(profile, height), new RayTracer(profile, height)];
  for (const elevation of [1, 3, 10, 90]) {
    const { hydrostatic, wet } = layers.leavingAt(elevation);
    expect(Math.abs(hydrostatic + wet - smooth.trace(elevation).rangeError)).toBeLessThan(0.001);
  }
});
