import { randomBytes } from "node:crypto";
import { textMessage } from "../../src/message/message.ts";
import { BURST } from "./delivery.ts";
import type { Figure } from "./figures.ts";
import { Inspector } from "./probes.ts";
import { type Bench, inSeconds, Stage } from "./stage.ts";

/** The backlog is longest at the start, so the rest of a burst is not waited for. */
const WATCHED_POSTS = 600;
const FILE_POSTS = 21;
const FILE_BYTES = 8 * 2 ** 20 - 1024;

export async function memory(bench: Bench): Promise<Figure[]> {
  const [small, large] = [await peakInBurst(bench, BURST / 10), await peakInBurst(bench, BURST)];
  const withFiles = await peakInBurst(bench, FILE_POSTS, true);
  return [
    {
      measure: "Live memory in a burst",
      result: `${small.toFixed(1)} MiB with ${BURST / 10} due, ${large.toFixed(1)} MiB with ${BURST}`,
      target: { text: "1.5 times for ten times the backlog", isMet: large <= 1.5 * small },
    },
    {
      measure: `Peak memory with ${FILE_POSTS} posts of 24 MiB of files each, garbage included`,
      result: `${withFiles.toFixed(0)} MiB`,
      target: { text: "Under 128 MB", isMet: withFiles * 2 ** 20 < 128e6 },
    },
  ];
}

async function peakInBurst(bench: Bench, count: number, withFiles = false): Promise<number> {
  await using stage = await Stage.open(bench);
  const worker = await stage.start(bench.builds.bellman, { inspect: true });
  const files = (withFiles ? ["a", "b", "c"] : []).map((key) => ({
    key,
    name: `${key}.png`,
    contentType: "image/png",
    size: FILE_BYTES,
  }));
  const store = await worker.miniflare.getKVNamespace("FILES");
  for (const { key } of files) await store.put(key, randomBytes(FILE_BYTES));
  const message = { ...textMessage("An announcement"), files };
  await stage.store(stage.crowd(count, inSeconds(-1)).map((due) => ({ ...due, message })));
  using inspector = await Inspector.attach(worker);
  return await inspector.peakMemoryMiB(
    Promise.all([stage.nextPosts(Math.min(count, WATCHED_POSTS)), worker.tick()]),
    {
      withGarbage: withFiles,
    },
  );
}
