// Stores what a review has passed.
import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { insertImport } from "../../db/transfer.ts";
import type { Message, StoredFile } from "../../message/message.ts";
import { releaseFiles } from "../servers/files.ts";
import { changeSettings } from "../servers/settings.ts";
import { scheduling } from "../servers/wake.ts";
import { MAX_TEMPLATES } from "../templates/template-checks.ts";
import { addMessages } from "../templates/templates.ts";
import type { Entries } from "./archive.ts";
import type { Review } from "./review.ts";

/**
 * The new templates and announcements go in together or not at all, and the updates with them. Returns the
 * updates that were made, and a fault for each that lost a race with another change.
 */
export async function storeImport(
  context: Context,
  { accepted, updates, templates, continued, settings, faults }: Review,
  entries: Entries | undefined,
): Promise<Pick<Review, "updates" | "faults">> {
  const { db, caller, now, policy } = context;
  const { withKeys, planned } = uploader(context, entries);
  const newTemplates = templates.map((template) => ({
    ...template,
    messages: template.messages.map(withKeys),
  }));
  const added = continued?.entry.messages.map(withKeys) ?? [];
  const rows = accepted.map(({ entry, row, fresh }) => ({
    ...row,
    message: row.message && withKeys(row.message),
    progress: entry.progress,
    templateIndex: fresh && templates.indexOf(fresh),
  }));
  const insertion = {
    guildId: caller.guildId,
    authorId: caller.userId,
    now,
    limit: policy.maxActive,
    templateLimit: MAX_TEMPLATES,
  };
  try {
    if (continued) await addMessages(context, continued.stored, added);
    const { isStored, updatedIds } = await scheduling(context, () =>
      insertImport(db, insertion, newTemplates, rows, updates),
    );
    if (!isStored) {
      throw new Refusal(
        "The server's announcements or templates have changed since the preview, so nothing new was added. Import the file again.",
        { kind: "conflict" },
      );
    }
    if (settings.lines.length > 0) await changeSettings(context, settings.change);
    const lost = updates.filter(({ before }) => !updatedIds.includes(before.id));
    return {
      updates: updates.filter((update) => !lost.includes(update)),
      faults: [
        ...faults,
        ...lost.map(({ entry, before }) => ({
          label: entry.label,
          text: `#${before.id} changed just now, so it was not updated.`,
        })),
      ],
    };
  } finally {
    // Those that nothing came to use, and those that were kept only to undo an earlier change.
    const stored = [...planned.values()].filter(({ key }) => !context.uploads.delete(key));
    await releaseFiles(context, [
      ...stored,
      ...updates.flatMap(({ before }) => before.undo?.columns.message?.files ?? []),
    ]);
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
