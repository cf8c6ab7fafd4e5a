// Mistakes that other GNSS software lets through. Each is tried on every model that it can befall.
import { describe, expect, it } from "vitest";
import { createSite, rangeError } from "../../src/index.ts";
import { STANDALONE_MODELS } from "../../src/models/registry.ts";
import { faultsOf } from "../support/queries.ts";

const placeFor = (model) => ({
  model: model.name,
  latitude: 45,
  ...(model.needs.includes("longitude") && { longitude: 9 }),
});
const refusal = (query) => faultsOf(() => rangeError({ elevation: 30, ...query }));
const only = (parameter, detail) => [{ parameter, detail: expect.stringMatching(detail) }];
const warning = (query, code) => rangeError({ elevation: 30, ...query }).warnings.find((found) => found.code === code);

describe.each(STANDALONE_MODELS)("$name", (model) => {
  const place = placeFor(model);

  it.each([0, 0.0004, -3].filter((elevation) => elevation < model.elevation[0]))(
    "refuses elevation=%s with its range",
    (elevation) => {
      const range = new RegExp(`is ${elevation}, but ${model.name} covers ${model.elevation[0]} to 90`);
      expect(refusal({ ...place, elevation })).toEqual(only("elevation", range));
    },
  );

  it("says that elevation=1600 may be a height", () => {
    expect(refusal({ ...place, elevation: 1600 })).toEqual(only("elevation", /did you mean height/));
  });

  it("says that elevation=0.52 may be radians", () => {
    const query = { ...place, elevation: 0.52 };
    const { detail } = model.elevation[0] > 0 ? refusal(query)[0] : warning(query, "elevation-low");
    expect(detail).toMatch(/radians, give 29\.79/);
  });

  it("gives more below sea level than at it", () => {
    const at = (height) => rangeError({ ...place, elevation: 30, height }).rangeError;
    expect(at(-430)).toBeGreaterThan(1.03 * at(0));
  });

  it("refuses a height past either end", () => {
    for (const height of [-501, model.height[1] + 1]) {
      expect(refusal({ ...place, height })).toEqual(
        only("height", new RegExp(`${height} m.*-500 m to ${model.height[1]} m`)),
      );
    }
  });

  it("applies its limit after converting the elevation", () => {
    // Refraction is 0.15° to 0.8° at these angles, and always lifts the satellite.
    const [lowest] = model.elevation;
    if (model.elevationType === "apparent") {
      expect(rangeError({ ...place, elevation: lowest - 0.1, elevationType: "geometric" }).rangeError).toBeGreaterThan(
        20,
      );
      expect(refusal({ ...place, elevation: lowest - 1, elevationType: "geometric" })[0].parameter).toBe("elevation");
    } else {
      expect(refusal({ ...place, elevation: lowest + 0.1, elevationType: "apparent" })).toEqual(
        only("elevation", /° geometric\)/),
      );
    }
  });

  it("takes an apparent 5° as a geometric 4.81°, which is 0.8 m more range", () => {
    const at = (elevation, elevationType) => rangeError({ ...place, elevation, elevationType }).rangeError;
    expect(Math.abs(at(5, "apparent") - at(5, "geometric") - 0.8)).toBeLessThan(0.1);
    expect(Math.abs(at(5, "apparent") - at(4.81, "geometric"))).toBeLessThan(0.05);
    expect(at(90, "apparent")).toBeCloseTo(at(90, "geometric"), 9);
  });

  if (model.weather.length === 0) return;

  describe("with weather", () => {
    const weather = { ...place, pressure: 1013, temperature: 15, humidity: 60 };

    it.each([
      ["pressure", 101325, /in Pa, give 1013\.25/],
      ["pressure", 101.3, /in kPa, give 1013/],
      ["pressure", 29.92, /in inHg/],
      ["temperature", 288, /in K, give 14\.85/],
      ["temperature", 86, /in °F, give 30/],
      ["humidity", 140, /0 to 100 %/],
    ])("refuses %s=%s", (name, value, detail) => {
      expect(refusal({ ...weather, [name]: value })).toEqual(only(name, detail));
    });

    it("flags a pressure that was reduced to sea level, and not a station's", () => {
      expect(warning({ ...weather, height: 1600 }, "pressure-sea-level").detail).toMatch(/reduced to sea level/);
      expect(warning({ ...weather, height: 520 }, "pressure-sea-level")).toBeDefined();
      expect(warning({ ...weather, height: 520, pressure: 980 }, "pressure-sea-level")).toBeUndefined();
      expect(warning({ ...weather, height: 1600, pressure: 835 }, "pressure-sea-level")).toBeUndefined();
      expect(refusal({ ...weather, height: 9000, temperature: -40 })).toEqual(only("pressure", /reduced to sea level/));
      expect(warning({ ...weather, pressure: 760 }, "pressure-unusual").detail).toMatch(/mmHg/);
    });

    it("warns of a humidity that may be a fraction", () => {
      expect(warning({ ...weather, humidity: 0.7 }, "humidity-fraction").detail).toMatch(/give 70/);
    });

    it("takes 80 % at 30 °C as the matching vapour pressure and dew point", () => {
      // P.453 by hand: saturation at 30 °C and 1013 hPa is 42.642 hPa; 80 % of it saturates at 26.17 °C.
      const at = (moisture) =>
        rangeError({ ...place, elevation: 90, pressure: 1013, temperature: 30, ...moisture }).rangeError;
      expect(at({ humidity: 80 })).toBeCloseTo(at({ vapourPressure: 34.114 }), 4);
      expect(at({ humidity: 80 })).toBeCloseTo(at({ dewPoint: 26.17 }), 3);
    });

    it("refuses more moisture than air holds", () => {
      expect(refusal({ ...weather, humidity: undefined, dewPoint: 20 })).toEqual(
        only("dewPoint", /above the temperature/),
      );
      expect(refusal({ ...weather, humidity: undefined, vapourPressure: 60 })).toEqual(
        only("vapourPressure", /at most 17\.1/),
      );
    });

    it("says what half a set lacks", () => {
      expect(refusal({ ...weather, temperature: undefined })).toEqual(only("temperature", /is missing/));
      expect(refusal({ ...weather, pressure: undefined })).toEqual(only("pressure", /is missing/));
    });
  });
});

it("names a model that covers what this one does not", () => {
  expect(refusal({ height: 25_000 })).toEqual(only("height", /Use model crpl/));
  expect(refusal({ elevation: 1.8 })).toEqual(only("elevation", /Use model crpl/));
});

it("gives January at 45° S as July at 45° N, and takes a season as local", () => {
  const at = (query) => rangeError({ elevation: 5, ...query }).rangeError;
  expect(at({ latitude: -45, month: 1 })).toBe(at({ latitude: 45, month: 7 }));
  expect(at({ latitude: -45, season: "summer" })).toBe(at({ latitude: 45, season: "summer" }));
});

it("doubts a height left at 0 in Lhasa, and not in Vienna or once it is given", () => {
  const lhasa = { model: "climate", latitude: 29.65, longitude: 91.1 };
  expect(warning(lhasa, "below-terrain").detail).toMatch(/averages [34]\d00 m/);
  expect(warning({ ...lhasa, heightReference: "ellipsoid" }, "below-terrain")).toBeDefined();
  expect(warning({ ...lhasa, height: 3650 }, "below-terrain")).toBeUndefined();
  expect(warning({ ...lhasa, latitude: 48.2, longitude: 16.4 }, "below-terrain")).toBeUndefined();
});

it("lists every fault at once", () => {
  const faults = refusal({
    elevation: 2,
    height: 99_000,
    latitude: 100,
    month: 3,
    season: "fall",
    units: "km",
    colour: "red",
  });
  expect(faults.map(({ parameter }) => parameter).sort()).toEqual([
    "colour",
    "elevation",
    "height",
    "latitude",
    "season",
    "units",
  ]);
});

it.each([
  [{ refractivity: 300, pressure: 1000 }, "refractivity"],
  [{ pressure: 1000, temperature: 9, humidity: 50, dewPoint: 2 }, "humidity"],
  [{ height: 100, groundHeight: 200 }, "groundHeight"],
  [{ heightReference: "ellipsoid", latitude: 4 }, "longitude"],
  [{ model: "mops" }, "latitude"],
  [{ x: 6378137, y: 0 }, "z"],
  [{ x: 6378137, y: 0, z: 0, height: 5 }, "x"],
  [{ x: 0, y: 0, z: 0 }, "x"],
  [{ x: 4085.9, y: 1202.5, z: 4731.9 }, "x"],
  [{ height: 10_000, pressure: 265, temperature: -50, humidity: 20 }, "pressure"],
  [{ method: "grid", latitude: 4, month: 4 }, "method"],
])("refuses %j", (query, parameter) => {
  expect(refusal(query).map((fault) => fault.parameter)).toEqual([parameter]);
});

it.each([
  [{ longitude: 5 }, /longitude/],
  [{ refractivity: 300, latitude: 4, month: 2 }, /latitude or month/],
  [{ model: "mops", latitude: 4, pressure: 1000 }, /pressure/],
  [{ model: "unb3m", latitude: 4, height: 9, groundHeight: 0, refractivity: 300 }, /groundHeight or refractivity/],
])("warns of the input in %j that goes unused", (query, detail) => {
  expect(warning(query, "unused-input").detail).toMatch(detail);
});

describe("ellipsoidal heights", () => {
  it("are lifted by the Indian Ocean's geoid low", () => {
    // EGM96 lies 106 m under the ellipsoid at 5° N, 78° E.
    const place = { model: "unb3m", latitude: 5, longitude: 78, elevation: 90 };
    const answer = rangeError({ ...place, height: -100, heightReference: "ellipsoid" });
    expect(Math.abs(answer.position.height - 6)).toBeLessThan(5);
    expect(answer.warnings).toEqual([]);
    expect(rangeError({ ...place, height: -100 }).rangeError - answer.rangeError).toBeCloseTo(0.04, 2);
  });

  it("come with ECEF coordinates", () => {
    // 100 m over the ellipsoid where the equator meets 90° E.
    const geodetic = rangeError({
      elevation: 5,
      latitude: 0,
      longitude: 90,
      height: 100,
      heightReference: "ellipsoid",
    });
    expect(rangeError({ elevation: 5, x: 0, y: 6378237, z: 0 }).rangeError).toBeCloseTo(geodetic.rangeError, 8);
  });
});

it.each([null, undefined, 5, "elevation=5", [{ elevation: 5 }]])("refuses %j as a query", (query) => {
  expect(faultsOf(() => rangeError(query))).toEqual(only("query", /must be an object/));
});

it("refuses a Map or a promise as a place", () => {
  for (const place of [new Map([["latitude", 4]]), Promise.resolve({})]) {
    expect(faultsOf(() => createSite(place))).toEqual(only("query", /plain object/));
  }
});

it("keeps the elevation out of a site", () => {
  expect(faultsOf(() => createSite({ elevation: 5 }))).toEqual(only("elevation", /not part of a site/));
});
