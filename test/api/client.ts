import { expect } from "vitest";
import { openSession } from "../../scripts/sandbox/web/sample.ts";

export { calendarLink as linkFor } from "../../scripts/sandbox/web/sample.ts";

/** A script with a token. Each call gives `{ status, headers, body }`. */
export function clientWith(bot, token, credentials = { authorization: `Bearer ${token}` }) {
  const call = (method) => async (path, given, headers) => {
    const isJson = typeof given === "object" && !(given instanceof FormData || given instanceof Buffer);
    const response = await bot.fetch(path, {
      method,
      headers: {
        ...credentials,
        ...(isJson && { "content-type": "application/json" }),
        ...headers,
      },
      body: isJson ? JSON.stringify(given) : given,
    });
    const text = await response.text();
    return { status: response.status, headers: response.headers, body: text ? JSON.parse(text) : undefined };
  };
  const post = call("POST");

  /** A POST that must succeed. */
  async function add(path, given) {
    const { status, body } = await post(path, given);
    expect(status, body.message).toBe(201);
    return body;
  }
  const [get, put, patch, remove] = ["GET", "PUT", "PATCH", "DELETE"].map(call);
  return { token, headers: credentials, get, post, put, patch, delete: remove, add };
}

export async function signIn(bot, member = bot.moderator) {
  const { text } = await member.run("/announce-api token");
  return clientWith(bot, /bellman_\w+/.exec(text)[0]);
}

export function tradeLink(bot, { hash }) {
  const headers = { origin: new URL(bot.url).origin, authorization: `Link ${hash.slice(1)}` };
  return bot.fetch("/session", { method: "POST", headers });
}

/** The same calls, with a session of the calendar's. */
export async function openCalendar(bot, member = bot.moderator) {
  return clientWith(bot, undefined, (await openSession(member, bot.guild.id)).headers);
}

/** A valid create, due an hour after each test starts. */
export function once(bot, fields) {
  return {
    channel_id: bot.channels.general,
    message_content: { content: "Hello" },
    schedule_type: "once",
    timezone: "UTC",
    scheduled_at: "2027-01-13T13:00:00",
    ...fields,
  };
}

export function recurring(bot, fields) {
  return once(bot, { schedule_type: "recurring", scheduled_at: undefined, ...fields });
}

export const DAILY = { recurrence_pattern: { frequency: "daily", time: "13:00" } };

export function form(...fields) {
  const data = new FormData();
  for (const [name, value] of fields) data.append(name, value);
  return data;
}

/** "422 timezone": an answer's status, and the fields that it names. */
export function outcome({ status, body }) {
  return [status, ...Object.keys(body?.errors ?? {})].join(" ");
}
