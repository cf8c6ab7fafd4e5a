import { describe, expect, it } from "vitest";
import { CrplProfile } from "../../src/atmosphere/profiles.ts";
import { COARSE, FINE, RayTracer } from "../../src/atmosphere/ray-tracer.ts";

const EARTH = 6_371_000;
const SATELLITE = 26_560_000;
const rad = (degrees) => (degrees * Math.PI) / 180;

describe("a power-law shell, n = (rt / r)^k, which has a closed form", () => {
  // x = n·r grows as r^(1 − k), so dr/r = dx/x / (1 − k), and both path integrals are those of a straight
  // line divided by 1 − k. The satellite is then placed with the cosine rule.
  const top = 12_000;
  const k = 0.17;
  const rt = EARTH + top;
  const profile = {
    top,
    kinks: [],
    refractivity: (z) => 1e6 * ((rt / (EARTH + z)) ** k - 1),
    gradient: (z, n) => (-k * (1e6 + n)) / (EARTH + z),
  };

  function closedForm(height, elevation) {
    const r0 = EARTH + height;
    const x0 = (rt / r0) ** k * r0;
    const K = x0 * Math.cos(rad(elevation));
    const leg = (x) => Math.sqrt((x - K) * (x + K));
    const turned = Math.atan2(leg(rt), K) - rad(elevation);
    const angle = turned / (1 - k) + Math.atan2(leg(SATELLITE), K) - Math.atan2(leg(rt), K);
    const length = (leg(rt) - x0 * Math.sin(rad(elevation))) / (1 - k) + leg(SATELLITE) - leg(rt);
    const [up, out] = [SATELLITE * Math.cos(angle) - r0, SATELLITE * Math.sin(angle)];
    return {
      rangeError: length - Math.hypot(up, out),
      bending: (turned * k * 180) / (1 - k) / Math.PI,
      geometricElevation: (Math.atan2(up, out) * 180) / Math.PI,
    };
  }

  it.each([0, 0.0004, 0.01, 0.5, 2, 5, 30, 89.9, 90])("agrees at %s°", (elevation) => {
    for (const height of [-400, 0, 7000]) {
      const ray = new RayTracer(profile, height).trace(elevation);
      const expected = closedForm(height, elevation);
      expect(Math.abs(ray.rangeError - expected.rangeError)).toBeLessThan(1e-3);
      expect(ray.bending).toBeCloseTo(expected.bending, 5);
      expect(ray.geometricElevation).toBeCloseTo(expected.geometricElevation, 5);
    }
  });
});

describe("the CRPL atmosphere", () => {
  const sites = [124, 250, 330, 400, 500].flatMap((ns) =>
    [-500, 0, 4572].flatMap((ground) =>
      [0, 500, 999.999, 1000, 1000.001, 8999.999 - ground, 9000 - ground, 45_000].map((above) => ({
        profile: new CrplProfile(ns, ground),
        height: ground + above,
      })),
    ),
  );

  it("has converged at the horizon and on either side of each kink, judged by ten times the panels", () => {
    const dense = { ...FINE, cuts: Array.from({ length: 140 }, (_, i) => 4e-4 * 1.103 ** i) };
    for (const { profile, height } of sites) {
      const [tracer, reference] = [new RayTracer(profile, height), new RayTracer(profile, height, dense)];
      for (const elevation of [0, 1e-5, 4e-4, 0.003, 0.03, 0.3, 2, 5, 90]) {
        expect(Math.abs(tracer.trace(elevation).rangeError - reference.trace(elevation).rangeError)).toBeLessThan(1e-3);
      }
    }
  });

  it("recovers the apparent elevation from the geometric one", () => {
    for (const { profile, height } of sites) {
      const [fine, coarse] = [new RayTracer(profile, height), new RayTracer(profile, height, COARSE)];
      for (const elevation of [0, 1e-5, 1e-4, 0.001, 0.3, 2, 3, 5, 40, 90]) {
        const { geometricElevation } = fine.trace(elevation);
        expect(fine.apparentElevation(geometricElevation)).toBeCloseTo(elevation, 4);
        if (elevation >= 3) expect(coarse.apparentElevation(geometricElevation)).toBeCloseTo(elevation, 4);
      }
    }
  });

  it("gives a negative apparent elevation for a satellite below the horizontal ray", () => {
    expect(new RayTracer(new CrplProfile(324.8, 0), 0).apparentElevation(-0.79)).toBeLessThan(0);
  });
});

it("refuses a ray that a duct traps", () => {
  // Below −157 N/km a horizontal ray curves faster than the Earth.
  const duct = { top: 1000, kinks: [], refractivity: (z) => 300 - 0.3 * z, gradient: () => -0.3 };
  expect(() => new RayTracer(duct, 0).trace(0)).toThrow(/does not leave/);
});
