import { requireManager } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { logError } from "../../base/log.ts";
import { plural, timestamp } from "../../base/text.ts";
import type { GuildSettings, SettingsChange } from "../../db/guild-settings.ts";
import { ChannelType } from "../../discord/channels.ts";
import { wake } from "../../features/files/wake.ts";
import { changeSettings } from "../../features/settings/settings.ts";
import { lookAtDispatcher, punctuality, VERSION } from "../../features/settings/wellbeing.ts";
import { type SlashCommand, subcommand } from "../../interactions/define.ts";
import { channelOption, choiceOption, optional, roleOption } from "../../interactions/options.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { english } from "../../time/read/languages/en.ts";
import { LANGUAGES, languageOf } from "../../time/read/languages/list.ts";
import { readZone } from "../../time/read/zone.ts";
import { zoneOption } from "../time-options.ts";
import { warningLines } from "../views/announcement.ts";
import { erase } from "./erase.ts";
import { off, on } from "./switch.ts";

const guards = [requireManager];

const show = subcommand({
  name: "show",
  description: "Show this server's settings, and whether Bellman is well",
  guards,
  statesSwitch: true,
  options: {},
  async run(context) {
    const [settings, posts, { problems }] = await Promise.all([
      context.settings().catch(unlessDown),
      punctuality(context).catch(unlessDown),
      lookAtDispatcher(context),
    ]);
    // So that it notices a restored database now, and not only before its next post.
    await wake(context);
    const { lastPostAt, late, lateSince } = posts ?? {};
    const faults = [
      ...(settings && posts
        ? []
        : ["Its database does not answer, so the settings cannot be shown and nothing is being posted."]),
      ...(late && lateSince
        ? [
            `${settings?.enabled ? "Late" : "Waiting"}: ${plural(late, "post")}, since ${timestamp(lateSince, "f")}.`,
          ]
        : []),
      ...problems.map((text) => `For the bot's maintainer: ${text}`),
    ];
    return say(
      ...(settings ? await settingsLines(context, settings) : []),
      `**Bellman:** version ${VERSION}${faults.length === 0 ? ", and all is well" : ""}`,
      posts && `**Last post:** ${lastPostAt ? timestamp(lastPostAt, "f") : "none in the last 90 days"}`,
      ...warningLines(faults),
    );
  },
});

function unlessDown(error: unknown): undefined {
  logError("request_failed", error);
}

const timezone = subcommand({
  name: "timezone",
  description: "Set the time zone that new announcements use",
  example: "timezone: Europe/Berlin",
  guards,
  options: { timezone: zoneOption("A zone or a city") },
  run: (context, values) =>
    change(
      context,
      { zone: readZone(values.timezone) },
      "The time zone is set. Existing announcements keep theirs.",
    ),
});

const language = subcommand({
  name: "language",
  description: "Set the language of what members see, such as {weekday}",
  example: "language: Spanish",
  guards,
  options: {
    language: choiceOption(
      "The language",
      LANGUAGES.map(({ name }) => name),
    ),
  },
  run(context, values) {
    const chosen = LANGUAGES.find(({ name }) => name === values.language) ?? english;
    return change(
      context,
      { language: chosen.code },
      `Weekdays, months and countdowns in posts are now in ${chosen.name}, and so are new reminders. Moderators can type times in it.`,
    );
  },
});

const addRole = subcommand({
  name: "add",
  description: "Let a role's members schedule and manage announcements",
  example: "role: @Moderators",
  guards,
  options: { role: roleOption("The role") },
  run: (context, { role }) => change(context, { addRoleId: role }, `<@&${role}> is a moderator role.`),
});

const removeRole = subcommand({
  name: "remove",
  description: "Take that right away from a role",
  example: "role: @Moderators",
  guards,
  options: { role: roleOption("The role") },
  run(context, { role }) {
    const headline = context.policy.moderatorRoleIds.includes(role)
      ? `<@&${role}> stays a moderator role, because the bot's maintainer has listed it in \`MODERATOR_ROLE_IDS\`.`
      : `<@&${role}> is not a moderator role.`;
    return change(context, { removeRoleId: role }, headline);
  },
});

const logChannel = subcommand({
  name: "log-channel",
  description: "Choose where failures and changes are reported",
  example: "channel: #mod-log",
  guards,
  options: {
    channel: optional(
      channelOption("Leave this out for no log", [ChannelType.text, ChannelType.announcement]),
    ),
  },
  run: (context, { channel }) =>
    change(
      context,
      { logChannelId: channel ?? null },
      channel ? "The log channel is set." : "The log is off.",
    ),
});

export const settingsCommand: SlashCommand = {
  name: "announce-settings",
  description: "Set Bellman up for this server",
  shownTo: "Manage Server",
  subcommands: [
    show,
    timezone,
    language,
    { name: "role", description: "Moderator roles", subcommands: [addRole, removeRole] },
    logChannel,
    on,
    off,
    erase,
  ],
};

async function change(context: Context, settings: SettingsChange, headline: string): Promise<Reply> {
  const lines = await settingsLines(context, await changeSettings(context, settings));
  return say(`✅ ${headline}`, "", ...lines);
}

async function settingsLines(
  context: Context,
  { enabled, zone, language, moderatorRoleIds, logChannelId }: GuildSettings,
): Promise<string[]> {
  const { policy } = context;
  const roleIds = new Set([...moderatorRoleIds, ...(await maintainersRoleIds(context))]);
  const moderators = ["members with Manage Server", ...[...roleIds].map((id) => `<@&${id}>`)];
  return [
    `**Announcements:** ${enabled ? "on" : "off, so nothing is being posted"}${policy.enabled || !enabled ? "" : " here, but the bot's maintainer has switched them off"}`,
    `**Time zone:** ${zone ?? `not set, so ${policy.defaultZone} is assumed`}`,
    `**Language:** ${languageOf(language).name}`,
    `**Moderators:** ${moderators.join(", ")}`,
    `**Log channel:** ${logChannelId ? `<#${logChannelId}>` : "none, so failures show on the next `/announce` reply"}`,
  ];
}

/** `MODERATOR_ROLE_IDS` holds other servers' roles too. Telling them apart is not worth failing a reply for. */
async function maintainersRoleIds({ policy, lookups, caller }: Context): Promise<string[]> {
  if (policy.moderatorRoleIds.length === 0) return [];
  const guild = await lookups.guild(caller.guildId).catch(() => undefined);
  return policy.moderatorRoleIds.filter((id) => guild?.roles.some((role) => role.id === id) ?? true);
}
