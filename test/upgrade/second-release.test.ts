// What the second release stored that the first could not: pools, single posts, undo, and tokens that name their server.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, inject, onTestFinished, test } from "vitest";
import { PROJECT_ROOT } from "../../scripts/base/project.ts";
import { COMMANDS } from "../../scripts/cli/steps.ts";
import { migrate } from "../../scripts/deploy/migrations.ts";
import { startDiscord } from "../../scripts/stand-ins/discord/stand-in.ts";
import { DAY_MS, HOUR_MS } from "../../src/base/instant.ts";
import { signIn } from "../api/client.ts";
import { startDatabase } from "../support/database.ts";
import { Deployment } from "./deployment.ts";
import { buildRelease, hasRelease, RELEASES } from "./release.ts";

test.skipIf(!hasRelease)("a plan of the second release goes on as it would have", async () => {
  const folder = mkdtempSync(join(tmpdir(), "bellman-release-"));
  const live = new Deployment(join(folder, "cloudflare"));
  const discord = await startDiscord({ now: () => live.now, rateLimits: false });
  const [release, database] = await Promise.all([buildRelease(folder, RELEASES[1]), startDatabase()]);
  onTestFinished(async () => {
    await Promise.all([live.stop(), discord.close(), database.close()]);
    rmSync(folder, { recursive: true });
  });
  const [then, now] = [release.migrations, join(PROJECT_ROOT, "drizzle")].map((from) =>
    readFileSync(join(from, "0001_planning.sql"), "utf8"),
  );
  expect(now).toBe(then);
  const target = { databaseUrl: database.url, fetchEndpoint: database.bridge.endpoint };
  await database.sql("drop schema public cascade; create schema public");
  await migrate({ ...target, folder: release.migrations });
  await live.deploy(release, discord, database);

  const guild = discord.addGuild();
  const { admin, channels } = guild;
  const api = await signIn({ fetch: (path, init) => fetch(live.url + path, init) }, admin);
  const daily = { channel_id: channels.general, timezone: "UTC", repeat: "day at 13:00" };
  for (const name of ["kept", "gone"]) await api.add("/templates", { name, list: "A\nB\nC" });
  await api.add("/scheduled", { ...daily, template_id: 1, loop: false });
  await api.add("/scheduled", { ...daily, template_id: 2, loop: false });
  await api.add("/scheduled", {
    ...daily,
    channel_id: channels.announcements,
    message_content: { content: "Usual {count}" },
  });
  await api.post("/scheduled/2/cancel", {});
  await api.patch("/templates/2", { messages: [] });
  await live.advance(2 * HOUR_MS);
  await api.patch("/templates/1", { order: [3, 1, 2] });
  await api.post("/scheduled/3/reword", { at: "2027-01-14", content: "Own" });
  await api.post("/scheduled/3/skip", { at: "2027-01-15" });
  const skipped = await admin.run("/announce skip id: 3 date: 16 january");
  const backup = discord.bytesOf((await admin.run("/announce export")).files[0]);

  await migrate(target);
  await api.post("/templates/1/messages", { list: "D" });
  await live.deploy({ build: inject("build"), commands: COMMANDS }, discord, database);
  await api.post("/templates/1/messages", { list: "E" });
  expect((await admin.click(skipped, "Undo")).text).toContain("back as it was");
  expect((await admin.run("/announce resume id: 2")).text).toContain("one message every time");
  expect((await admin.run("/announce-api list")).text).toContain("unnamed");
  const { posts } = (await api.get("/agenda?from=2027-01-13&to=2027-01-13")).body;
  expect(posts).toMatchObject([{ status: "sent", summary: "A" }, { status: "sent" }]);

  await live.advance(5 * DAY_MS);
  const posted = (channel) => guild.posts(channel).map(({ content }) => content);
  expect(posted(channels.general)).toEqual([..."ACBDE"]);
  expect(posted(channels.announcements)).toEqual(["Usual 1", "Own", "Usual 3", "Usual 4", "Usual 5"]);
  const other = discord.addGuild().admin;
  const preview = await other.run("/announce import", { file: new File([backup], "backup.json") });
  expect((await other.click(preview, "Import")).text).toMatch(/^✅ Imported 2 announcements and 2 templates/);
  expect(live.takeErrors()).toEqual([]);
});
