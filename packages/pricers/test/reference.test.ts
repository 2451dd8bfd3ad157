import { readdirSync, readFileSync } from "node:fs";
import { priceAll } from "@x/pricers";
import { describe, expect, test } from "vitest";

const folder = new URL("reference/", import.meta.url);

function* numbers(value, trail = []) {
  if (typeof value === "number") yield [trail, value];
  else for (const [key, inner] of Object.entries(value)) yield* numbers(inner, [...trail, key]);
}

// Each case was confirmed by two independent routes; its `basis` says which.
describe.each(readdirSync(folder).filter((name) => name.endsWith(".json")))("%s", (name) => {
  const cases = JSON.parse(readFileSync(new URL(name, folder), "utf8"));
  test.each(cases.map((one) => [one.request.id, one]))(
    "%s",
    (_, { request, expect: wanted, tolerance, says, orSays }) => {
      const [result] = priceAll([request]);
      const said = [result.failure?.message, ...(result.warnings ?? [])].join(" ");
      // `says` is a pattern that a warning or the refusal must match, and `orSays` one that excuses the figures.
      if (says) return expect(said).toMatch(new RegExp(says, "i"));
      if (orSays && result.failure) return expect(said).toMatch(new RegExp(orSays, "i"));
      expect(result.failure).toBeUndefined();
      for (const [trail, value] of numbers(wanted)) {
        const got = trail.reduce((inner, key) => inner?.[key], result);
        expect(Math.abs(got - value), `${trail.join(".")} is ${got}, not ${value}`).toBeLessThanOrEqual(tolerance);
      }
    },
  );
});
