import { requireModerator } from "../../access/access.ts";
import { code, timestamp } from "../../base/text.ts";
import type { ApiToken } from "../../db/api-tokens.ts";
import {
  issueToken,
  requireTokenAccess,
  revokeToken,
  tokensInReach,
} from "../../features/credentials/tokens.ts";
import { type SlashCommand, subcommand } from "../../interactions/define.ts";
import { integerOption, optional, stringOption } from "../../interactions/options.ts";
import { say } from "../../interactions/reply.ts";

const MAX_NAME_CHARACTERS = 60;
const MAX_LISTED = 15;
const guards = [requireTokenAccess];

const token = subcommand({
  name: "token",
  description: "Make a token for the HTTP API, shown once",
  example: "name: Release script",
  guards: [requireModerator],
  options: { name: optional(stringOption("What it is for", { maxLength: MAX_NAME_CHARACTERS })) },
  async run(context, { name }) {
    const issued = await issueToken(context, name);
    return say(
      `✅ Here is token **${issued.id}**. Copy it now: it is not shown again.`,
      `\`\`\`\n${issued.token}\n\`\`\``,
      `Send it as \`Authorization: Bearer …\`. Whoever has it can schedule as you in this server, until you use \`/announce-api revoke id: ${issued.id}\`.`,
    );
  },
});

const list = subcommand({
  name: "list",
  description: "List your tokens or, with Manage Server, everyone's",
  guards,
  options: {},
  async run(context) {
    const tokens = await tokensInReach(context);
    if (tokens.length === 0)
      return say("You have no tokens in this server. `/announce-api token` makes one.");
    // An embed a page, since an admin's list can be longer than a message.
    return Array.from({ length: Math.ceil(tokens.length / MAX_LISTED) }, (_, page) => {
      const lines = tokens.slice(page * MAX_LISTED, (page + 1) * MAX_LISTED).map(describeToken);
      return { embeds: [{ title: "API tokens", description: lines.join("\n") }] };
    });
  },
});

const revoke = subcommand({
  name: "revoke",
  description: "Make a token stop working",
  example: "id: 1",
  guards,
  options: {
    id: integerOption("The token's number", {
      min: 1,
      autocomplete: {
        suggest: async (context, { text }) =>
          (await tokensInReach(context))
            .map(({ id, name }) => ({ name: `${id} · ${name ?? "unnamed"}`, value: id }))
            .filter(({ name }) => name.toLowerCase().includes(text.trim().toLowerCase())),
      },
    }),
  },
  async run(context, { id }) {
    await revokeToken(context, id);
    return say(`✅ Token **${id}** is revoked. What was scheduled with it stays scheduled.`);
  },
});

export const apiCommand: SlashCommand = {
  name: "announce-api",
  description: "Tokens for the HTTP API",
  subcommands: [token, list, revoke],
};

function describeToken({ id, name, userId, createdAt }: ApiToken): string {
  return `**${id}** · ${name ? code(name, MAX_NAME_CHARACTERS) : "unnamed"} · made by <@${userId}> on ${timestamp(createdAt)}`;
}
