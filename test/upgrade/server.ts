import { expect } from "vitest";
import { MINUTE_MS } from "../../src/base/instant.ts";
import { signIn } from "../api/client.ts";

/** A new server that uses a little of everything the release can do. Most of it is due on 14 January. */
export async function lifeOnTheRelease(live, discord) {
  const guild = discord.addGuild();
  const { admin, channels, roles } = guild;
  async function done(line, values) {
    const reply = await admin.run(line, values);
    expect(reply.text, line).toMatch(/^✅/);
    return Number(/#(\d+)\*\*/.exec(reply.text)?.[1]);
  }
  const schedule = (line, values) => done(`/announce ${line}`, { channel: channels.general, ...values });

  await done("/announce-settings log-channel channel: #mod-log");
  await done("/announce-settings role add role: @Moderators");
  await schedule("once time: in 5s message: Already out");
  await done("/announce once time: in 5s channel: #announcements message: Refused at first");
  await done("/announce-template save name: tips message: First");
  await done("/announce-template add name: tips message: Second");
  const rotation = await done("/announce-template schedule name: tips when: every minute channel: #general");
  guild.setOverwrite(channels.announcements, roles.bot, { deny: ["SendMessages"] });
  await live.advance(MINUTE_MS);
  await done("/announce edit when: every day at 10am", { id: rotation });
  expect(guild.posts(channels.general).map(({ content }) => content)).toEqual(["Already out", "First"]);

  const daily = await schedule("every repeat: day at 9am timezone: Berlin message: Daily {count} pin: true");
  await done("/announce skip", {
    id: await schedule("recurring cron: 30 9 * * 4,5 message: Cron, after a skip"),
  });
  await schedule("once time: tomorrow 11:00 message: With a file", {
    attachment: new File(["the rules"], "rules.txt"),
  });
  const toEdit = await schedule("once time: tomorrow 14:00 message: Not yet edited");
  const paused = await schedule("every repeat: hour message: Paused");
  await done("/announce pause", { id: paused });
  await done("/announce cancel", { id: await schedule("once time: tomorrow 16:00 message: Cancelled") });
  const event = guild.events.create({ name: "Quiz", start: Date.parse("2027-01-14T18:00Z") }).id;
  await done("/announce-event remind before: 1h channel: #general message: {event} is near", { event });
  const backup = discord.bytesOf((await admin.run("/announce export")).files[0]);

  const api = await signIn({ fetch: (path, init) => fetch(live.url + path, init) }, admin);
  const hook = guild.addWebhook(channels.general);
  await api.add("/scheduled", {
    webhook_id: (await api.add("/webhooks", { name: "News", url: hook.url })).id,
    message_content: { content: "Through a webhook" },
    timezone: "UTC",
    scheduled_at: "2027-01-14T15:00",
  });

  const compose = async (message) =>
    admin.submit(await admin.run("/announce compose"), {
      when: "tomorrow 12:00",
      channel: "#general",
      message,
    });
  const previewOf = (message) =>
    admin.run("/announce import", {
      file: new File([`time,channel,message\n2027-01-14 13:00,#general,${message}`], "a.csv"),
    });
  const open = {
    editor: await compose("From the editor"),
    importPreview: await previewOf("From a sheet"),
    editForm: await admin.run("/announce edit", { id: toEdit }),
    failureNotice: guild.posts(channels.modLog).find(({ components }) => components.length > 0),
  };
  const withButtons = [
    await compose("Never scheduled"),
    await previewOf("Never imported"),
    await admin.run("/announce help"),
    await admin.run("/announce show", { id: daily }),
    await admin.run("/announce show", { id: paused }),
    await admin.run("/announce delete", { id: paused }),
    await admin.run("/announce-template show name: tips"),
    await admin.run("/announce-template delete name: tips"),
    await admin.run("/announce-event delete", { event }),
    await admin.run("/announce-settings erase"),
  ];
  return { guild, api, hook, backup, open, withButtons };
}
