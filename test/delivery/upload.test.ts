import { expect, onTestFinished, test, vi } from "vitest";
import { createMessage } from "../../src/discord/messages.ts";
import { connectDiscord } from "../../src/discord/rest.ts";

// Cloudflare counts a read from KV among the six connections, which local workerd does not enforce.
test("an upload opens its files before it takes a connection, so six at once cannot block each other", async () => {
  const events = [];
  vi.stubGlobal("FixedLengthStream", TransformStream.bind(null, {}, {}, {}));
  vi.stubGlobal("fetch", async (_url, { body }) => {
    events.push("request");
    await new Response(body).text();
    return Response.json({ id: "1" });
  });
  onTestFinished(() => vi.unstubAllGlobals());

  const uploads = ["a", "b"].map((name) => ({
    name,
    data: { size: 1, type: "", stream: async () => events.push(name) && new Blob([name]).stream() },
  }));
  const discord = connectDiscord({ apiBase: "http://discord.invalid", applicationId: "1", botToken: "x" });
  await createMessage(discord, "1", "nonce", { body: {}, uploads });
  expect(events).toEqual(["a", "b", "request"]);
});
