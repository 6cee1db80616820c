/** A believable month for a games club, scheduled through the calendar's own API. */
import * as v from "valibot";
import { DAY_MS } from "../../../src/base/instant.ts";
import { Refusal } from "../../../src/base/refusal.ts";
import type { Client } from "../../stand-ins/discord/client.ts";
import type { GuildHandle } from "../../stand-ins/discord/guild.ts";
import { leaves } from "../../stand-ins/discord/protocol.ts";

const TEMPLATE = "Club questions";
const QUESTIONS = [
  "Which game do you keep coming back to?",
  "Best soundtrack of all time?",
  "What was your first console?",
  "Co-op or versus?",
  "Which boss took you the most tries?",
  "A game that you wish you could play for the first time again?",
  "What is on your desk right now?",
  "Which sequel beat the original?",
  "Your most controversial take on a classic?",
  "Which game world would you live in?",
  "Best snack for a long session?",
  "What did you last finish?",
];

const Answer = v.looseObject({ id: v.optional(v.number()), upcoming: v.optional(v.array(v.string()), []) });

export interface Session {
  /** Sent with each request. */
  headers: Record<string, string>;
  call(method: string, path: string, body?: object): Promise<unknown>;
}

export async function calendarLink(member: Client): Promise<URL> {
  const reply = await member.run("/announce calendar");
  const url = leaves(reply.message?.components).find((each) => each.url)?.url;
  if (!url) throw new Refusal(reply.text);
  return new URL(url);
}

/** Signs in as the page does. */
export async function openSession(member: Client, guildId: string): Promise<Session> {
  const { origin, hash } = await calendarLink(member);
  const opened = await fetch(`${origin}/session`, {
    method: "POST",
    headers: { origin, authorization: `Link ${hash.slice(1)}` },
  });
  const headers = {
    origin,
    "bellman-server": guildId,
    cookie: opened.headers.get("set-cookie")?.split(";")[0] ?? "",
  };
  return {
    headers,
    async call(method, path, body) {
      const response = await fetch(origin + path, {
        method,
        headers,
        body: body ? JSON.stringify(body) : null,
      });
      const answer: unknown = JSON.parse((await response.text()) || "{}");
      if (response.ok) return answer;
      throw new Refusal(v.parse(v.object({ message: v.string() }), answer).message);
    },
  };
}

export async function addSampleMonth(guild: GuildHandle): Promise<void> {
  const { channels, roles, tags, admin } = guild;
  const { call } = await openSession(admin, guild.id);
  const post = async (path: string, body: object): Promise<v.InferOutput<typeof Answer>> =>
    v.parse(Answer, await call("POST", path, body));
  const {
    timezone,
    upcoming: [soon = ""],
  } = v.parse(
    v.object({ timezone: v.string(), upcoming: v.array(v.string()) }),
    await call("GET", "/times?when=in+1m"),
  );
  const day = (ahead: number): string =>
    new Date(Date.parse(soon) + ahead * DAY_MS).toISOString().slice(0, 10);
  const schedule = (
    channel_id: string,
    when: string,
    message: string | object,
    more = {},
  ): ReturnType<typeof post> =>
    post("/scheduled", {
      channel_id,
      timezone,
      when,
      message_content: typeof message === "string" ? { content: message } : message,
      ...more,
    });
  const { general, announcements, forum, modLog, thread } = channels;
  const subscribers = `<@&${roles.mentionable}>`;

  if (JSON.stringify(await call("GET", "/templates")).includes(TEMPLATE))
    throw new Refusal("The sample month is there already. Open the calendar to see it.");
  const questions = await post("/templates", {
    name: TEMPLATE,
    messages: QUESTIONS.map((content) => ({ content })),
  });
  await post("/scheduled", {
    channel_id: general,
    timezone,
    when: "every mon, wed and fri at 12:00",
    template_id: questions.id,
    thread: "Question {count}",
  });

  const raid = await schedule(
    announcements,
    "every thursday at 20:00",
    {
      content: `Raid night starts now! ${subscribers}`,
      embeds: [
        {
          title: "⚔️ Raid night, week {count}",
          description: `Meet in <#${channels.voice}>. Newcomers are welcome: we explain every fight.`,
          color: 0x5865f2,
          fields: [
            { name: "Bring", value: "Potions and patience", inline: true },
            { name: "Ends", value: "About 22:30", inline: true },
          ],
        },
      ],
    },
    { reactions: ["⚔️", "🛡️"] },
  );
  const [, , third = ""] = raid.upcoming;
  await post(`/scheduled/${raid.id}/move`, {
    at: third,
    to: new Date(Date.parse(third) + DAY_MS).toISOString(),
  });

  const screenshots = await schedule(forum, "every saturday at 10:00", "Screenshot Saturday 📷", {
    forum_title: "Screenshots, {date}",
    forum_tags: [tags.news],
  });
  await post(`/scheduled/${screenshots.id}/skip`, { at: screenshots.upcoming[2] });
  await schedule(modLog, "every monday at 09:00", "Weekly mod check-in");
  await schedule(general, "every other tuesday at 18:00", {
    poll: {
      question: { text: "What shall we play on Sunday?" },
      answers: ["Racing", "Party games", "Something spooky"].map((text) => ({ poll_media: { text } })),
      duration: 72,
    },
  });
  const recap = await schedule(thread, "every sunday at 17:00", "Plan next week's events here");
  await post(`/scheduled/${recap.id}/pause`, { until: day(20) });

  for (const [ahead, time, channel, text] of [
    [1, "16:00", announcements, "**Season 4** is here 🎉"],
    [4, "18:00", announcements, `Tournament sign-ups are open ${subscribers}`],
    [8, "15:00", general, "Giveaway: three game keys 🎁"],
    [11, "11:00", modLog, "Review the new mod applications"],
    [12, "18:00", announcements, "Last call for the tournament"],
    [15, "15:00", general, "Giveaway winners are drawn tonight"],
    [16, "08:00", announcements, "Server maintenance until 10:00"],
    [19, "14:00", forum, "Patch notes 4.1"],
    [22, "19:00", announcements, "Tournament results 🏆"],
    [26, "13:00", general, "Meet the new moderators 👋"],
  ] as const) {
    await schedule(channel, `${day(ahead)} ${time}`, text);
  }
  await admin.run("/announce-event create", {
    name: "Movie night",
    start: `${day(9)} 20:00`,
    channel: channels.voice,
  });
  await admin.run("/announce-event create", {
    name: "Tournament final",
    start: `${day(20)} 18:00`,
    channel: channels.voice,
  });
  await call("DELETE", "/session");
}
