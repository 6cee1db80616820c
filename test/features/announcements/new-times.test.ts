// What a new time does to the posts. A few of these go through the Worker in the files beside this one.
import { expect, test } from "vitest";
import { HOUR_MS } from "../../../src/base/instant.ts";
import { Plan } from "./plan.ts";

test.each([
  ["an hour later", "Only this post", ["01-14T21:00", "01-21T20:00"]],
  ["+1h", "Every post", ["01-14T21:00", "01-21T21:00"]],
  ["30 minutes earlier", "Every post", ["01-14T19:30", "01-21T19:30"]],
  ["1 hour before", "Only this post", ["01-14T19:00", "01-21T20:00"]],
  ["-1d", "Only this post", ["01-13T20:00", "01-21T20:00"]],
  ["friday", "Only this post", ["01-15T20:00", "01-21T20:00"]],
  ["friday", "Every post", ["01-15T20:00", "01-22T20:00"]],
  ["midnight", "Only this post", ["01-15T00:00", "01-21T20:00"]],
  ["1am", "Every post", ["01-15T01:00", "01-22T01:00"]],
  ["9pm", "Make it one-time", ["01-14T21:00"]],
  ["in 2h", "Only this post", ["01-13T14:00", "01-21T20:00"]],
])("%j, %s", async (when, label, posts) => {
  const plan = new Plan();
  await plan.edit({ when }, label);
  expect(plan.postsUntil("01-23")).toEqual(posts);
});

test.each([
  ["day at 9am and 5pm", "10am", "Only this post", ["01-13T17:00", "01-14T10:00", "01-14T17:00"]],
  ["day at 9am and 5pm", "10am", "Every post", ["01-13T17:00", "01-14T10:00", "01-14T17:00"]],
  ["day at 8pm", "1am", "Only this post", ["01-14T01:00", "01-14T20:00"]],
  ["day at 8pm", "1am", "Every post", ["01-14T01:00"]],
  ["day at 8pm", "9am", "Only this post", ["01-13T20:00", "01-14T09:00"]],
  ["friday at 00:30", "11pm", "Only this post", ["01-14T23:00"]],
])("every %s: %j, %s", async (repeat, when, label, posts) => {
  const plan = new Plan({ repeat });
  await plan.edit({ when }, label);
  expect(plan.postsUntil("01-15")).toEqual(posts);
});

test.each([
  ["2 hours later", "01-15T20:00"],
  ["a week later", "01-22T18:00"],
  ["saturday", "01-16T18:00"],
  ["1am", "01-16T01:00"],
])("a one-time post, %j", async (when, post) => {
  const plan = new Plan({ time: "friday 18:00" });
  await plan.edit({ when });
  expect(plan.postsUntil("01-23")).toEqual([post]);
});

test.each([
  ["monday and thursday at 11pm", "2 hours later", ["01-15T01:00", "01-19T01:00"]],
  ["monday and thursday at 11pm", "1am", ["01-15T01:00", "01-19T01:00"]],
  ["monday and friday at 1am", "2 hours earlier", ["01-14T23:00", "01-17T23:00"]],
  ["thursday at 9am and 6pm", "an hour later", ["01-14T10:00", "01-14T19:00"]],
  ["thursday at 8pm and sunday at 9am", "an hour later", ["01-14T21:00", "01-17T10:00"]],
  ["thursday at 8pm starting 13 january", "5 days later", ["01-19T20:00"]],
])("every post moves by as much: every %s, %j", async (repeat, when, posts) => {
  const plan = new Plan({ repeat });
  await plan.edit({ when }, "Every post");
  expect(plan.postsUntil("01-20")).toEqual(posts);
});

test.each([
  ["day at 11:30pm", "an hour later", ["01-14T00:30", "01-16T00:30"]],
  ["day at 8pm", "1am", ["01-14T01:00", "01-16T01:00"]],
  ["30 23 * * *", "an hour later", ["01-14T00:30", "01-16T00:30"]],
])("a skip follows its post past midnight: %s, %j", async (repeat, when, posts) => {
  const plan = new Plan({ repeat });
  plan.skip("01-14");
  await plan.edit({ when }, "Every post");
  expect(plan.postsUntil("01-17")).toEqual(posts);
});

test.each([
  ["6 hours", ["01-13T18:00", "01-14T02:00", "01-14T08:00"]],
  ["day at 17:00 and 18:00 and 23:00", ["01-13T17:00", "01-13T18:00", "01-14T01:00"]],
])("none that is out comes again: every %s", async (repeat, posts) => {
  const plan = new Plan({ repeat });
  plan.advance(6.5 * HOUR_MS);
  await plan.edit({ when: "2 hours later" }, "Every post");
  expect(plan.advance(16 * HOUR_MS)).toEqual(posts);
});

test.each([
  ["thursday at 20:00", "9pm", ["01-14T21:00", "01-21T21:00"]],
  ["thursday at 20:00", "friday 7pm", ["01-15T19:00", "01-22T19:00"]],
  ["other thursday at 20:00", "friday 7pm", ["01-15T19:00"]],
  ["thursday and saturday at 20:00", "9pm", ["01-14T21:00", "01-16T21:00", "01-21T21:00"]],
  ["0 20 * * thu", "friday 21:30", ["01-15T21:30", "01-22T21:30"]],
  ["month on the 3rd thursday at 20:00", "22 january 8pm", ["01-22T20:00"]],
  ["thursday at 20:00 until 2027-01-21", "friday 7pm", ["01-15T19:00", "01-22T19:00"]],
])("every %s, then %s for every post", async (repeat, when, posts) => {
  const plan = new Plan({ repeat });
  await plan.edit({ when }, "Every post");
  expect(plan.postsUntil("01-23")).toEqual(posts);
});

test.each([
  [{ when: "every thursday at 9pm" }, ["01-21T21:00"]],
  [{ timezone: "Atlantic/Azores" }, ["01-21T21:00"]],
  [{ when: "every thursday at 9pm starting today" }, ["01-14T21:00", "01-21T21:00"]],
])("after today's post, %j", async (change, posts) => {
  const plan = new Plan();
  plan.advance(32.5 * HOUR_MS);
  await plan.edit(change);
  expect(plan.postsUntil("01-22")).toEqual(["01-14T20:00", ...posts]);
});
