// The whole way of a post: the Worker's API, Postgres, KV, the Dispatcher's alarm and Discord.
import * as v from "valibot";
import { type Instant, MINUTE_MS, SECOND_MS } from "../../../src/base/instant.ts";
import { madeAt } from "../../../src/discord/snowflake.ts";
import type { Finding } from "../checklist.ts";
import { insist, NOTE, read, TITLE, type Trial } from "./trial.ts";
import { WorkerRefusal } from "./worker-api.ts";

/** Time for a sleeping database to wake and store it. */
const LEAD_MS = 15 * SECOND_MS;
const POLL_MS = 2 * SECOND_MS;
/** A new file can take a minute to be readable, and a lost alarm is made good by the next minute's tick. */
const PATIENCE_MS = 2 * MINUTE_MS;
const ON_TIME_MS = 2 * SECOND_MS;

const Created = v.object({ id: v.number() });
const Runs = v.object({
  data: v.array(
    v.object({ status: v.string(), reason: v.nullable(v.string()), message_id: v.nullable(v.string()) }),
  ),
});

export interface Waiting {
  sleep(ms: number): Promise<void>;
  signal: AbortSignal;
}

/** `now` is by Discord's clock, as the post's own time will be. This machine's clock plays no part. */
export async function tryScheduledPost(trial: Trial, now: Instant, waiting: Waiting): Promise<Finding> {
  const dueAt = Math.ceil((now + LEAD_MS) / SECOND_MS) * SECOND_MS;
  const id = await schedule(trial, dueAt, waiting);
  const messageId = await arrival(trial, id, waiting);
  if (!messageId) return { needs: "the wait that was interrupted" };
  trial.messageIds.add(messageId);

  const { embeds, attachments } = await trial.message(messageId);
  insist(embeds[0]?.title === TITLE, "It arrived without its embed.");
  insist(attachments[0]?.size === NOTE.size, "It arrived without its file.");
  const lateMs = madeAt(messageId) - dueAt;
  const timing = `${(Math.abs(lateMs) / SECOND_MS).toFixed(2)} s ${lateMs < 0 ? "early" : "late"}`;
  insist(Math.abs(lateMs) <= ON_TIME_MS, `It arrived ${timing}. Run doctor, and read the Worker's logs.`);
  return `It arrived ${timing}, with its embed and its file.`;
}

async function schedule(trial: Trial, dueAt: Instant, { sleep }: Waiting): Promise<number> {
  const body = new FormData();
  body.set("channel_id", trial.channelId);
  body.set("timezone", "UTC");
  body.set("scheduled_at", new Date(dueAt).toISOString());
  body.set(
    "message_content",
    JSON.stringify({ content: trial.text("A scheduled post"), embeds: [{ title: TITLE }] }),
  );
  body.set("files[]", NOTE);
  const create = async (): Promise<number> =>
    read(Created, await trial.worker("POST", "/scheduled", { body, key: `check-${trial.mark}` })).id;

  const creating = create();
  trial.leftovers.push({
    what: "The announcement (/announce list shows it)",
    async remove() {
      // Where the answer was lost, the same key gives the same announcement.
      const id = await creating.catch((error: unknown) =>
        error instanceof WorkerRefusal ? undefined : create(),
      );
      if (id === undefined) return;
      await trial.worker("DELETE", `/scheduled/${id}`);
      // A post that was on its way has to land before it can be looked for.
      await sleep(POLL_MS);
    },
  });
  return creating;
}

async function arrival(trial: Trial, id: number, { sleep, signal }: Waiting): Promise<string | undefined> {
  let trouble: string | null | undefined;
  for (let waitedMs = 0; waitedMs < LEAD_MS + PATIENCE_MS; waitedMs += POLL_MS) {
    await sleep(POLL_MS);
    if (signal.aborted) return undefined;
    const [run] = read(Runs, await trial.worker("GET", `/scheduled/${id}/runs`)).data;
    if (run?.message_id) return run.message_id;
    insist(!run || run.status === "pending", `It ended as ${run?.status}: ${run?.reason}`);
    trouble = run?.reason;
  }
  throw new Error(`It had not arrived after two minutes. ${trouble ?? "Run doctor."}`);
}
