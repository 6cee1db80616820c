import { once } from "node:events";
import { get } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { servePage } from "../../scripts/sandbox/web/server.ts";
import { createDiscord } from "../../scripts/stand-ins/discord/stand-in.ts";

async function serve() {
  const discord = createDiscord();
  const guild = discord.addGuild();
  const { origin, close } = await servePage(discord, guild, 0);
  onTestFinished(close);
  return { discord, guild, origin };
}

test("the page answers under its own names only, and takes no action from another site", async () => {
  const { discord, guild, origin } = await serve();
  async function statusUnder(name) {
    const [response] = await once(
      get(origin, { headers: { host: `${name}:${new URL(origin).port}` } }),
      "response",
    );
    return response.resume().statusCode;
  }
  expect(await statusUnder("localhost")).toBe(200);
  expect(await statusUnder("other.invalid")).toBe(403);

  for (const [from, status] of [
    ["http://other.invalid", 403],
    ["null", 403],
    [origin, 200],
  ]) {
    const body = new FormData();
    body.append("action", JSON.stringify({ kind: "say", channelId: guild.channels.general, line: from }));
    const response = await fetch(`${origin}/as/admin`, { method: "POST", headers: { origin: from }, body });
    expect(response.status).toBe(status);
  }
  expect(discord.state.messages[guild.channels.general].map(({ content }) => content)).toEqual([origin]);
});

test("an uploaded page is only ever a download, and no other file of the project is served", async () => {
  const { guild, origin } = await serve();
  const files = ["text/html", "image/svg+xml"].map(
    (type) => new File(["<script></script>"], "page", { type }),
  );
  const { attachments } = await guild.postAs(guild.member.id, guild.channels.general, "", files);
  expect(attachments).toHaveLength(2);
  for (const { id } of attachments) {
    expect(Object.fromEntries((await fetch(`${origin}/uploads/${id}/page`)).headers)).toMatchObject({
      "content-type": "application/octet-stream",
      "content-disposition": "attachment",
      "x-content-type-options": "nosniff",
      "content-security-policy": expect.stringContaining("default-src 'none'"),
    });
  }
  for (const path of ["/package.json", "/src/config.ts", "/scripts/sandbox/page/..%2Fsandbox.ts"]) {
    expect((await fetch(origin + path)).status).toBe(404);
  }
});
