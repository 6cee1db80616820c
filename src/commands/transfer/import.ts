import { requireModerator, requireRunning } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { POSTABLE_TYPES } from "../../access/place.ts";
import { fromAttachment } from "../../features/files/files.ts";
import {
  type Choices,
  confirmImport,
  discardPreview,
  previewImport,
  revisePreview,
} from "../../features/transfer/import.ts";
import { withRole } from "../../features/transfer/sheet/columns.ts";
import { DATE_ORDERS } from "../../features/transfer/sheet/date-order.ts";
import { ROLES } from "../../features/transfer/sheet/headings.ts";
import { previewGone } from "../../features/transfer/staging.ts";
import { type Handler, on, subcommand } from "../../interactions/define.ts";
import { attachmentOption, channelOption, optional } from "../../interactions/options.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { zoneOption } from "../time-options.ts";
import { choiceHandlers } from "./choose-message.ts";
import {
  channelId,
  columnId,
  confirmId,
  discardId,
  oldConfirmId,
  orderId,
  readState,
  roleId,
  sheetId,
  showId,
} from "./import-state.ts";
import { doneReply, previewReply } from "./review-reply.ts";

const guards = [requireModerator, requireRunning];

async function show(
  context: Context,
  state: string,
  change: (choices: Choices) => Choices,
  changing?: number,
): Promise<Reply> {
  const { key, choices } = readState(state);
  return previewReply(await revisePreview(context, key, { ...choices, ...change(choices) }), { changing });
}

/** A control that shows the preview again, with what was chosen in it. */
function revising(id: typeof showId, change: (chosen: string | undefined) => Choices): Handler {
  return on(id, {
    guards,
    opening: "update",
    run: (context, [state], { chosen: [chosen] }) => show(context, state, () => change(chosen)),
  });
}

const handlers = [
  ...choiceHandlers,
  on(confirmId, {
    guards,
    opening: "update",
    async run(context, [state, stamp]) {
      const { key, choices } = readState(state);
      const outcome = await confirmImport(context, key, choices, stamp);
      return outcome.isDone ? doneReply(outcome) : previewReply(outcome, { hasChanged: true });
    },
  }),
  on(oldConfirmId, { guards, opening: "update", run: () => Promise.reject(previewGone()) }),
  on(discardId, {
    guards: [requireModerator],
    opening: "update",
    async run(context, [key]) {
      await discardPreview(context, key);
      return say("Nothing was imported.");
    },
  }),
  on(columnId, {
    guards,
    opening: "update",
    run: (context, [state], { chosen: [column] }) => show(context, state, () => ({}), Number(column)),
  }),
  on(roleId, {
    guards,
    opening: "update",
    run(context, [state, column], { chosen: [chosen] }) {
      const role = ROLES.find((each) => each === chosen);
      return show(context, state, ({ roles = {} }) => ({ roles: withRole(roles, column, role) }));
    },
  }),
  revising(showId, () => ({})),
  revising(sheetId, (sheet) => ({ sheet: Number(sheet), roles: undefined, order: undefined })),
  revising(orderId, (order) => ({ order: DATE_ORDERS.find((each) => each === order) })),
  revising(channelId, (chosen) => ({ channelId: chosen?.match(/^\d{15,20}$/)?.[0] })),
];

export const importData = subcommand({
  name: "import",
  description: "Schedule announcements from a spreadsheet or a backup, after a preview",
  guards,
  options: {
    file: attachmentOption("A spreadsheet (.xlsx or CSV) of dates and messages, or a backup"),
    timezone: optional(zoneOption("For rows that name no zone, if not the server's")),
    channel: optional(channelOption("For rows that name no channel", POSTABLE_TYPES)),
  },
  handlers,
  run: async (context, { file, timezone, channel }) =>
    previewReply(
      await previewImport(context, fromAttachment(context, file), { timezone, channelId: channel }),
    ),
});
