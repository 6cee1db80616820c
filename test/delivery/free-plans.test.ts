import { expect, test } from "vitest";
import { tooOftenWarnings } from "../../src/features/announcements/too-often.ts";
import { readWhen } from "../../src/time/read/read.ts";
import { locationNear } from "../../src/wiring/location.ts";

const now = Date.parse("2027-01-13T12:00:00Z");

test.each([
  ["every minute", {}, ["publishes", "quota"]],
  ["every 5 minutes", {}, ["publishes", "quota"]],
  ["every 6 minutes", {}, ["quota"]],
  ["every 10 minutes", {}, ["quota"]],
  ["every 15 minutes", {}, []],
  ["every minute", { options: {} }, ["quota"]],
  ["every minute", { sendsLeft: 10 }, []],
  ["every minute", { sendsLeft: 500 }, ["publishes"]],
  ["every minute", { endsAt: now + 86_400_000 }, ["publishes"]],
  ["* 9 * * 1", {}, ["publishes"]],
  ["*/2 9-17 * * 1-5", {}, ["publishes"]],
  ["*/2 6-22 * * *", {}, ["publishes", "quota"]],
  ["tomorrow 9am", {}, []],
])("scheduling %s with %j warns of %j", (when, { endsAt, ...given }, expected) => {
  const schedule = { ...readWhen(when, { zone: "Europe/Berlin", now }).schedule, endsAt };
  const warnings = tooOftenWarnings({ schedule, options: { publish: true }, sendsLeft: null, ...given }, now);
  expect(warnings).toEqual(expected.map((word) => expect.stringContaining(word)));
});

test.each([
  ["ep-a-1.us-east-2.aws.neon.tech", "enam"],
  ["ep-a-1-pooler.c-2.us-west-2.aws.neon.tech", "wnam"],
  ["EP-A-1.EU-CENTRAL-1.AWS.NEON.TECH", "weur"],
  ["ep-a-1.ap-southeast-1.aws.neon.tech", "apac"],
  ["ep-a-1.ap-southeast-2.aws.neon.tech:5432", "oc"],
  ["ep-a-1.sa-east-1.aws.neon.tech", "sam"],
  ["ep-a-1.eastus2.azure.neon.tech", "enam"],
  ["ep-a-1.gwc.azure.neon.tech", "weur"],
  ["ep-a-1.mars-1.aws.neon.tech", undefined],
  ["us-east-1.example.com", undefined],
])("objects for a database at %s are made in %s", (host, hint) => {
  expect(locationNear(`postgresql://user:secret@${host}/bellman?sslmode=require`)).toBe(hint);
});
