import fc from "fast-check";
import { expect, test } from "vitest";
import { DAY_MS, MINUTE_MS, SECOND_MS } from "../../../src/base/instant.ts";
import { rotate } from "../../../src/features/posts/rotation.ts";

const SEEDED = { seed: 5, numRuns: 60 };
const START = Date.parse("2027-01-13T09:00:00Z");
const ids = fc.uniqueArray(fc.integer({ min: 1, max: 1000 }), { minLength: 1, maxLength: 12 });
const step = fc.constantFrom(SECOND_MS, MINUTE_MS, DAY_MS, 7 * DAY_MS);

function play(messageIds, shuffle, runs, stepMs) {
  let seen = [];
  return Array.from({ length: runs }, (_, run) => {
    const choice = rotate({ messageIds, seen, shuffle }, START + run * stepMs);
    seen = choice.seen;
    return choice.id;
  });
}

const roundsOf = (posts, size) =>
  Array.from({ length: posts.length / size }, (_, round) => posts.slice(round * size, (round + 1) * size));

test("each round posts every message once, and none twice running", () => {
  const property = fc.property(ids, fc.boolean(), step, (messageIds, shuffle, stepMs) => {
    const posts = play(messageIds, shuffle, 4 * messageIds.length, stepMs);
    for (const round of roundsOf(posts, messageIds.length)) {
      if (shuffle) expect(round.toSorted()).toEqual(messageIds.toSorted());
      else expect(round).toEqual(messageIds);
    }
    if (messageIds.length > 1) expect(posts.filter((id, run) => id === posts[run - 1])).toEqual([]);
  });
  fc.assert(property, SEEDED);
});

test("however a template is edited, no message comes again while an older one still waits", () => {
  const actions = fc.array(
    fc.tuple(fc.constantFrom("run", "run", "run", "add", "remove", "order"), fc.nat()),
    {
      minLength: 30,
      maxLength: 80,
    },
  );
  const property = fc.property(actions, (script) => {
    const rotation = { messageIds: [-3, -2, -1], seen: [], shuffle: false };
    let round = [];
    for (const [index, [action, pick]] of script.entries()) {
      const { messageIds } = rotation;
      if (action === "add") messageIds.push(index);
      if (action === "remove" && messageIds.length > 1) messageIds.splice(pick % messageIds.length, 1);
      if (action === "order") rotation.shuffle = !rotation.shuffle;
      if (action !== "run") continue;

      const { id, seen } = rotate(rotation, START + index * DAY_MS);
      const waiting = messageIds.filter((each) => !round.includes(each));
      expect(waiting.length > 0 ? waiting : messageIds).toContain(id);
      round = waiting.length > 0 ? [...round, id] : [id];
      rotation.seen = seen;
    }
  });
  fc.assert(property, SEEDED);
});

test.each([SECOND_MS, MINUTE_MS, DAY_MS, 7 * DAY_MS])(
  "runs %i ms apart get every possible shuffle",
  (stepMs) => {
    const rounds = roundsOf(play([1, 2, 3, 4], true, 4 * 300, stepMs), 4);
    expect(new Set(rounds.map(String)).size).toBe(4 * 3 * 2);
  },
);
