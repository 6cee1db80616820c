import { createDiscord } from "../../scripts/stand-ins/discord/stand-in.ts";

export const quiet = { allowed_mentions: { parse: [] } };

/** Calls the API as a bot would. */
export function caller(discord, send = discord.fetch) {
  return async (method, path, body?, init = {}) => {
    const isJson = body !== undefined && !(body instanceof FormData);
    const response = await send(discord.apiBase + path, {
      method,
      body: isJson ? JSON.stringify(body) : body,
      headers: {
        authorization: `Bot ${discord.botToken}`,
        "user-agent": "DiscordBot (https://example.com, 1)",
        ...(isJson && { "content-type": "application/json" }),
      },
      ...init,
    });
    return {
      status: response.status,
      headers: response.headers,
      body: await response.json().catch(() => undefined),
    };
  };
}

export function setUp(options = {}) {
  const clock = { now: Date.parse("2027-03-01T12:00:00Z") };
  const discord = createDiscord({ now: () => clock.now, rateLimits: false, ...options });
  const guild = discord.addGuild();
  const api = caller(discord);
  const say = (channel, body = {}) =>
    api("POST", `/channels/${channel}/messages`, { content: "Hi", ...quiet, ...body });
  return { clock, discord, guild, api, say, ...guild.channels };
}

export function multipart(json, ...files) {
  const form = new FormData();
  form.set("payload_json", JSON.stringify(json));
  for (const [index, file] of files.entries()) form.set(`files[${index}]`, file);
  return form;
}
