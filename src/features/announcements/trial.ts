// A message posted once, to see it in Discord. It pings nobody, and belongs to no announcement.

import { requireOn } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import {
  findPlace,
  neededToCarry,
  neededToSendIn,
  POSTABLE_TYPES,
  requirePermissions,
} from "../../access/place.ts";
import { Refusal } from "../../base/refusal.ts";
import { sha256 } from "../../base/secrets.ts";
import { FORUM_TYPES } from "../../discord/channels.ts";
import { failedAs } from "../../discord/errors.ts";
import { createMessage, MessageFlag, messageLink, NO_PINGS } from "../../discord/messages.ts";
import { checkMessage } from "../../message/check.ts";
import type { Message } from "../../message/message.ts";
import { renderMessage } from "../../message/render.ts";
import type { RunFacts } from "../../message/variables.ts";
import { type IncomingFile, withFiles } from "../files/files.ts";
import { saveLogLine } from "./save.ts";

const MAX_NONCE_CHARACTERS = 25;

interface Trial {
  channelId: string;
  message: Message;
  files: IncomingFile[];
  facts: RunFacts;
  linkPreviews: boolean;
}

/** Gives its link. A moderator is waiting for it, so it is sent from here and not by the Dispatcher. */
export async function sendTrial(context: Context, trial: Trial): Promise<string> {
  const { caller, discord, requestKey, uploads } = context;
  const { channelId, facts } = trial;
  await requireOn(context);
  const place = await findPlace(context, channelId);
  if (!POSTABLE_TYPES.includes(place.channel.type) || FORUM_TYPES.includes(place.channel.type))
    throw new Refusal(`<#${channelId}> takes no test. Choose a text channel.`, { field: "channel" });

  const messageId = await withFiles(context, trial.files, async (files) => {
    const message = { ...trial.message, files };
    checkMessage(message, { event: Boolean(facts.event) });
    const needed = [...neededToSendIn(place.channel), ...neededToCarry(message)];
    for (const who of ["caller", "bot"] as const) requirePermissions(place, who, needed, "to post this");

    const body = renderMessage(message, facts);
    const flags = (body.flags ?? 0) | MessageFlag.silent | (trial.linkPreviews ? 0 : MessageFlag.noPreviews);
    const attached = files.map(async ({ key, name, contentType: type }, index) => ({
      name: body.attachments?.[index]?.filename ?? name,
      data: new Blob([(await uploads.get(key)?.read()) ?? ""], { type }),
    }));
    const outgoing = {
      body: { ...body, flags, allowed_mentions: NO_PINGS },
      uploads: await Promise.all(attached),
    };
    const nonce = (await sha256(requestKey)).slice(0, MAX_NONCE_CHARACTERS);
    return createMessage(discord, channelId, nonce, outgoing).catch((error: unknown) => {
      throw failedAs(error, "refused") ? new Refusal(`Discord refused the test. ${error.message}`) : error;
    });
  });
  await saveLogLine(context, `A test was sent to <#${channelId}> by <@${caller.userId}>.`);
  return messageLink(caller.guildId, channelId, messageId);
}
