import { describe, expect, test } from "vitest";
import { MINUTE_MS, SECOND_MS } from "../../src/base/instant.ts";
import { signIn } from "../api/client.ts";
import { START, useBot } from "../support/bot.ts";

const bot = useBot();
const PING = JSON.stringify({ type: 1 });
const ONCE = "/announce once time: in 1h channel: #general message: Hello";
const statusOf = async (body, headers) => (await bot.discord.deliver(body, headers)).status;

describe("POST /interactions", () => {
  test("answers a signed ping, whatever the spacing of its body", async () => {
    expect(await (await bot.discord.deliver(' {\n "type" : 1, "é": "🎉" } ')).json()).toEqual({ type: 1 });
  });

  test("gives 401 for a missing, wrong or stale signature", async () => {
    const signed = bot.discord.sign(PING);
    const [signature] = Object.entries(signed).find(([name]) => /ed25519/i.test(name));
    const age = 5 * MINUTE_MS + SECOND_MS;
    for (const headers of [
      {},
      { ...signed, [signature]: "0".repeat(128) },
      { ...signed, [signature]: "not hex" },
      bot.discord.sign("another body"),
      bot.discord.sign(PING, START - age),
      bot.discord.sign(PING, START + age),
    ]) {
      expect(await statusOf(PING, headers)).toBe(401);
    }
    expect(await statusOf(PING, bot.discord.sign(PING, START - 5 * MINUTE_MS))).toBe(200);
    expect(bot.database.bridge.requests).toEqual([]);
  });

  test("gives 400 for a signed body that is no interaction", async () => {
    for (const body of ["", "{", "null", "[]", '{"type":2}', '{"type":99}', "[".repeat(100_000)]) {
      expect(await statusOf(body), body.slice(0, 20)).toBe(400);
    }
  });

  test("gives 413 for an oversized body, with or without a stated length", async () => {
    const body = JSON.stringify({ type: 1, padding: "x".repeat(270_000) });
    expect(await statusOf(body)).toBe(413);
    const chunked = {
      method: "POST",
      body: new Blob([body]).stream(),
      duplex: "half",
      headers: bot.discord.sign(body),
    };
    expect((await bot.fetch("/interactions", chunked)).status).toBe(413);
  });

  test("acknowledges without waiting for Postgres", async () => {
    const asleep = Promise.withResolvers();
    bot.database.bridge.intercept = (_queries, run) => asleep.promise.then(run);
    expect(await bot.moderator.impatient.run(ONCE)).toMatchObject({ type: 5, ephemeral: true });
    asleep.resolve();
  });
});

describe("the user always gets an answer", () => {
  test("with the database down, where 'could not check' is not 'not allowed'", async () => {
    bot.database.fail();
    expect((await bot.moderator.run(ONCE)).text).toContain("could not check your roles");
    expect((await bot.admin.run(ONCE)).text).toContain("database did not answer");
    expect((await bot.admin.run("/announce edit id: 1")).text).toContain("database did not answer");
    expect(await bot.admin.autocomplete("/announce cancel", { id: "" })).toEqual([]);
  });

  test("when a write's reply is lost, and what was saved still posts", async () => {
    bot.database.fail({ matching: /insert into scheduled_messages/, commit: true });
    expect((await bot.admin.run(ONCE)).text).toContain("may have been saved");
    await bot.advance(60 * MINUTE_MS);
    expect(bot.posted()).toEqual(["Hello"]);
  });

  test("before the migrations have been applied", async () => {
    await bot.sql("alter table guild_settings rename to hidden");
    const reply = await bot.admin
      .run(ONCE)
      .finally(() => bot.sql("alter table hidden rename to guild_settings"));
    expect(reply.text).toContain("npm run migrate");
  });

  test.each([
    [0.01, 3, "no upcoming events"],
    [0.01, 4, "slow down"],
    [60, 1, "slow down"],
  ])(
    "when Discord asks for a wait of %d seconds %d times, as in a burst",
    async (retry_after, times, answer) => {
      const limited = { status: 429, json: { retry_after, global: true } };
      bot.discord.fault({ path: /scheduled-events$/, times, answer: limited });
      expect((await bot.admin.run("/announce-event list")).text).toContain(answer);
    },
  );

  test("when Discord does not know the deferral yet", async () => {
    bot.discord.fault({ method: "PATCH", times: 2, answer: { status: 404, json: { code: 10015 } } });
    expect((await bot.admin.run(ONCE)).text).toContain("is scheduled");
  });

  test("to a command or button that this release does not have", async () => {
    const command = bot.admin.interaction(2, {
      name: "announce",
      options: [{ type: 1, name: "constructor" }],
    });
    expect((await bot.admin.send(command)).text).toContain("does not know");
    const reply = await bot.admin.run(ONCE);
    for (const id of ["gone:[1]", "pause:[-1]", "pause:{", "__proto__"]) {
      expect((await bot.admin.unchecked.click(reply, id)).text).toContain("does not know");
    }
  });

  test("outside a server", async () => {
    const { member, guild_id: _, ...direct } = await bot.admin.build("/announce list");
    const { data } = await (
      await bot.discord.deliver(JSON.stringify({ ...direct, user: member.user }))
    ).json();
    expect(data.content).toContain("only inside a server");
  });
});

describe("a setting that is missing or malformed is reported by name, never by value", () => {
  test("to a command and in /health", async () => {
    const wrong = {
      DATABASE_URL: "mysql://user:hunter2@host/db",
      DISCORD_BOT_TOKEN: " ",
      DISCORD_APPLICATION_ID: "bellman",
      ENCRYPTION_KEY: "hunter2",
      DEFAULT_TIMEZONE: "Mars",
      ANNOUNCE_ENABLED: "maybe",
      MODERATOR_ROLE_IDS: "@mods",
      DISCORD_API_BASE: "discord.com",
    };
    await bot.configure(wrong);
    const health = await bot.fetch("/health");
    expect(health.status).toBe(503);
    for (const text of [await health.text(), (await bot.admin.run(ONCE)).text]) {
      for (const name of Object.keys(wrong)) expect(text).toContain(name);
      expect(text).toContain("DISCORD_BOT_TOKEN is not set");
      expect(text).not.toContain("hunter2");
    }
  });

  test("so a mistyped public key does not pass for a bad signature", async () => {
    await bot.configure({ DISCORD_PUBLIC_KEY: bot.discord.publicKey.slice(1) });
    const response = await bot.discord.deliver(PING);
    expect([response.status, await response.text()]).toEqual([
      500,
      expect.stringContaining("DISCORD_PUBLIC_KEY"),
    ]);
  });
});

describe("the server's own object does the work", () => {
  test("of a command, a form, autocomplete and an API request", async () => {
    await bot.schedule("once", { time: "in 1h" }, bot.moderator);
    expect((await bot.moderator.run("/announce export")).files).toHaveLength(1);
    expect((await bot.moderator.run("/announce edit id: 1")).modal).toBeDefined();
    expect(await bot.moderator.autocomplete("/announce show", { id: "" })).toHaveLength(1);
    expect((await (await signIn(bot)).get("/scheduled/1")).status).toBe(200);
    expect(await bot.mostRequests()).toMatchObject({ fromWorker: 0 });
  });

  test("of many at once, within the one budget that they share", async () => {
    const asleep = Promise.withResolvers();
    const arrived = Promise.withResolvers();
    let waiting = 0;
    bot.database.bridge.intercept = (_queries, run) => {
      if (++waiting === 20) arrived.resolve();
      return asleep.promise.then(run);
    };
    const replies = Promise.all(Array.from({ length: 20 }, () => bot.moderator.run(ONCE)));
    await arrived.promise;
    asleep.resolve();
    expect((await replies).filter(({ text }) => text.startsWith("✅"))).toHaveLength(20);
    expect((await bot.mostRequests()).subrequests).toBeLessThanOrEqual(50);
  });
});
