import { expect, test } from "vitest";
import { mentionsIn } from "../../src/message/mentions.ts";

const NOBODY = { everyone: false, roleIds: [], userIds: [] };

test("roles and members are found once each, and channels are not pings", () => {
  expect(mentionsIn("<@&1> <@2> <@!2> <@!3> <@&1> <#4>")).toEqual({
    everyone: false,
    roleIds: ["1"],
    userIds: ["2", "3"],
  });
});

test.each([
  "@everyone",
  "hi @here!",
  "||@everyone||",
  "_@here_",
  "https://video.example/ @here",
  "\\@everyone",
  "`@everyone",
  "\\`@everyone\\`",
  "`a` @here `b`",
])("%j pings everyone", (content) => {
  expect(mentionsIn(content).everyone).toBe(true);
});

test.each([
  "Never type `@everyone`",
  "``a ` <@&1>``",
  "```\n@here <@2>\n```",
  "@Everyone",
  "https://video.example/@heretic",
  "https://video.example/@here",
  "<https://social.example/@everyone/posts>",
  "www.video.example/@here",
  "write to help@here.example",
  "@hereford and @everyones",
  "@every`x`one",
  "<@0> <@99999999999999999999> <@name>",
])("%j pings nobody", (content) => {
  expect(mentionsIn(content)).toEqual(NOBODY);
});
