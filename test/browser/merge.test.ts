import { expect, test } from "vitest";
import { merge } from "../../src/web/drafts/merge.ts";

const [when, where, who] = ["When", "Where", "Who"].map((name) => ({
  name,
  value: `${name} it is, at length`,
}));
const changed = (field, value) => ({ ...field, value: `${field.value}, ${value}` });

test.each([
  [
    "each changes another field",
    [when, where],
    [changed(when, "mine"), where],
    [when, changed(where, "theirs")],
    [changed(when, "mine"), changed(where, "theirs")],
  ],
  [
    "each changes a part of one",
    [when],
    [{ ...when, name: "Time" }],
    [changed(when, "theirs")],
    [{ ...changed(when, "theirs"), name: "Time" }],
  ],
  [
    "both change one text",
    [when],
    [changed(when, "mine")],
    [changed(when, "theirs")],
    [changed(when, "mine")],
  ],
  [
    "they remove the one before mine",
    [when, where],
    [when, changed(where, "mine")],
    [where],
    [changed(where, "mine")],
  ],
  [
    "they add one before mine",
    [where],
    [changed(where, "mine")],
    [when, where],
    [when, changed(where, "mine")],
  ],
  [
    "they remove the one that I changed",
    [when, where],
    [changed(when, "mine"), where],
    [where],
    [where, changed(when, "mine")],
  ],
  ["both add", [when], [when, where], [when, who], [when, who, where]],
  ["both add the same", [when], [when, where, who], [when, where], [when, where, who]],
  [
    "I reorder and they change",
    [when, where],
    [where, when],
    [changed(when, "theirs"), where],
    [where, changed(when, "theirs")],
  ],
  ["reactions", ["👍", "🔥"], ["👍", "🔥", "🎉"], ["🔥"], ["🔥", "🎉"]],
])("two changes to a message become one, where %s", (_, base, mine, theirs, both) => {
  const message = (fields) => ({ embeds: [{ title: "Raid", fields }] });
  expect(merge(message(base), message(mine), message(theirs))).toEqual(message(both));
});
