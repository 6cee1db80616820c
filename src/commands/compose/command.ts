// The ways into the editor: a blank form, a message's menu, and two buttons of `/announce show`.

import * as v from "valibot";
import { requireModerator } from "../../access/access.ts";
import { customId } from "../../discord/custom-id.ts";
import { snowflake } from "../../discord/snowflake.ts";
import { getAnnouncement } from "../../features/announcements/find.ts";
import { startCopyOf, startDraft, startDraftOf } from "../../features/drafts/drafts.ts";
import { type MessageCommand, on, subcommand } from "../../interactions/define.ts";
import { readMessageObject } from "../../message/json.ts";
import { confirm, discard } from "./deciding.ts";
import { editingHandlers, submit } from "./editing.ts";
import { editor } from "./editor.ts";
import { basicFields, readBasics } from "./forms/basics.ts";
import { inputsOf } from "./forms/form.ts";
import { filesField } from "./forms/parts.ts";
import { duplicateId, editorId } from "./ids.ts";

const startId = customId("compose");
const guards = [requireModerator];

const start = on(startId, {
  guards,
  async run(context, _state, input) {
    const { warnings, ...basics } = await readBasics(context, input);
    const draft = await startDraft(context, basics);
    if (input.attachments("files").length === 0) return editor(context, draft, { warnings });
    // The files are a step of their own, so that a refused one leaves the rest standing.
    return submit("files", { context, draft, embedIndex: 0 }, input, warnings);
  },
});

const reopen = on(editorId, {
  guards,
  run: async (context, [id]) =>
    editor(context, await startDraftOf(context, await getAnnouncement(context, id))),
});

const duplicate = on(duplicateId, {
  guards,
  run: async (context, [id]) =>
    editor(context, await startCopyOf(context, await getAnnouncement(context, id))),
});

export const compose = subcommand({
  name: "compose",
  description: "Write an announcement in a form, with embeds, files and a preview",
  guards,
  options: {},
  opensModal: () => true,
  run: () => ({
    customId: startId.with(),
    title: "New announcement",
    fields: inputsOf([...basicFields(), filesField]),
  }),
  handlers: [start, reopen, duplicate, ...editingHandlers, confirm, discard],
});

/** It answers with the editor and not a form: the message must be stored first, and Postgres may be asleep. */
export const scheduleMessage: MessageCommand = {
  name: "Schedule this message",
  guards,
  async run(context, target) {
    const { channel_id: channelId } = v.parse(v.object({ channel_id: snowflake }), target);
    const { message, warnings } = readMessageObject(target);
    const timing = { when: "", zone: "", typedAt: context.now };
    return editor(context, await startDraft(context, { channelId, message, timing }), { warnings });
  },
};
