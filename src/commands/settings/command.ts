import { requireManager } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import type { GuildSettings, SettingsChange } from "../../db/guild-settings.ts";
import { ChannelType } from "../../discord/channels.ts";
import { changeSettings } from "../../features/settings/settings.ts";
import { type SlashCommand, subcommand } from "../../interactions/define.ts";
import { channelOption, choiceOption, optional, roleOption } from "../../interactions/options.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { english } from "../../time/read/languages/en.ts";
import { LANGUAGES, languageOf } from "../../time/read/languages/list.ts";
import { readZone } from "../../time/read/zone.ts";
import { zoneOption } from "../time-options.ts";
import { erase } from "./erase.ts";

const guards = [requireManager];

const show = subcommand({
  name: "show",
  description: "Show this server's settings",
  guards,
  options: {},
  run: async (context) => say(...(await settingsLines(context, await context.settings()))),
});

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

const switchOn = subcommand({
  name: "on",
  description: "Switch announcements on, posting what fell due meanwhile",
  guards,
  options: {},
  run: (context) => change(context, { enabled: true }, "Announcements are on in this server."),
});

const switchOff = subcommand({
  name: "off",
  description: "Switch announcements off, losing none",
  guards,
  options: {},
  run: (context) =>
    change(
      context,
      { enabled: false },
      "Announcements are off: nothing is scheduled or posted, and nothing is lost.",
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
    switchOn,
    switchOff,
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
    `**Announcements:** ${enabled ? "on" : "off"}${policy.enabled || !enabled ? "" : " here, but the bot's maintainer has switched them off"}`,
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
