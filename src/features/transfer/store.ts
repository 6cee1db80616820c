// Stores what a review has passed.

import type { Context } from "../../access/context.ts";
import type { Write } from "../../db/save.ts";
import type { Message, StoredFile } from "../../message/message.ts";
import { save } from "../announcements/save.ts";
import { releaseFiles } from "../files/files.ts";
import { changeSettings } from "../settings/settings.ts";
import type { Entries } from "./archive.ts";
import type { Review } from "./review.ts";

/** All of it or, if anything has changed since the review, none. */
export async function storeImport(
  context: Context,
  { accepted, updates, templates, continued, settings }: Review,
  entries: Entries | undefined,
): Promise<boolean> {
  const { withKeys, planned } = uploader(context, entries);
  const withFileKeys = (write: Write): Write => {
    if (write.kind === "create" && !write.row.templateId)
      return { ...write, row: { ...write.row, message: withKeys(write.row.message) } };
    if (write.kind !== "template") return write;
    const messages = write.template.messages.map((each) =>
      each.id > 0 ? each : { ...each, message: withKeys(each.message) },
    );
    return { ...write, template: { ...write.template, messages } };
  };
  // One line in the log stands for all of its templates.
  const log = { text: `Templates were imported by <@${context.caller.userId}>.` };
  for (const [index, { proposal }] of templates.entries()) proposal.write.log = index === 0 ? log : undefined;
  const proposals = [...templates, ...(continued ? [continued] : []), ...accepted, ...updates].map(
    ({ proposal }) => ({ ...proposal, write: withFileKeys(proposal.write) }),
  );
  try {
    // Each question was a warning in the preview. A request with a key needs its receipt even for settings alone.
    if (
      (proposals.length > 0 || context.requestDigest) &&
      !(await save({ ...context, isAgreed: true }, proposals))
    )
      return false;
    if (settings.lines.length > 0) await changeSettings(context, settings.change);
    return true;
  } finally {
    await releaseFiles(
      context,
      [...planned.values()].filter(({ key }) => !context.uploads.delete(key)),
    );
  }
}

/** Gives each file of the backup a key. The first write then stores them all, within the server's limit. */
function uploader(
  { uploads }: Context,
  entries: Entries | undefined,
): { withKeys(message: Message): Message; planned: Map<string, StoredFile> } {
  const planned = new Map<string, StoredFile>();
  function plan(saved: StoredFile): StoredFile {
    const file = planned.get(saved.key) ?? { ...saved, key: crypto.randomUUID() };
    planned.set(saved.key, file);
    uploads.set(file.key, { file, read: async () => new Blob([entries?.get(saved.key) ?? ""]) });
    return { ...saved, key: file.key };
  }
  return { planned, withKeys: (message) => ({ ...message, files: message.files.map(plan) }) };
}
