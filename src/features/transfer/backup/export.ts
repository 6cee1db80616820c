// A server can hold far more than a Worker's memory, so its backup is made a part at a time.
import type { Context } from "../../../access/context.ts";
import { Refusal } from "../../../base/refusal.ts";
import type { Template } from "../../../db/templates.ts";
import { templatesFrom } from "../../../db/transfer.ts";
import { MAX_TEMPLATE_NAME_CHARACTERS } from "../../templates/template-checks.ts";
import type { ExportFile } from "../export.ts";
import { type Exported, naming, readExportable } from "../exportable.ts";
import type { BackupTemplate } from "./format.ts";
import { Part, pieceOf } from "./part.ts";
import { saveAnnouncement, saveMessage, saveSettings } from "./write.ts";

/** Announcements with no template come last, as if this were their template's id. */
const NO_TEMPLATE = 2 ** 31 - 1;
/** A part's number, and the template, message and announcement that it begins with. */
export const BACKUP_CURSOR = /^\d{1,6}(?:\.\d{1,10}){3}$/;
const START = "1.0.0.0";

const NEVER_KEPT = [
  "secrets (webhooks and API tokens)",
  "history, authors, drafts and announcements that have ended",
];

export interface BackupPart {
  number: number;
  /** Where the next part begins. It names rows and not places, so a post that goes out meanwhile moves nothing. */
  next: string | undefined;
  announcements: number;
  templates: number;
  /** About how large its file is. */
  bytes: number;
  /** Of the whole backup. */
  leftOut: string[];
  /** Reads its files. `lost` names those that could not be read. */
  write(): Promise<ExportFile & { lost: string[] }>;
}

/** The parts from `cursor` on. Each can be imported once those before it have been. */
export async function* backupParts(context: Context, cursor = START): AsyncGenerator<BackupPart, void> {
  if (!BACKUP_CURSOR.test(cursor)) throw new Refusal("That is not a part of a backup.", { field: "part" });
  const [number = 1, fromTemplate = 0, fromMessage = 0, fromAnnouncement = 0] = cursor.split(".").map(Number);
  const snapshot = await readExportable(context);
  const uses = Map.groupBy(snapshot.announcements, ({ templateId }) => templateId ?? NO_TEMPLATE);
  const viaWebhook = snapshot.announcements.filter(({ webhookId }) => webhookId !== null);
  const leftOut = [
    ...snapshot.leftOut,
    ...NEVER_KEPT,
    ...naming(viaWebhook, (ids) => `the webhook of ${ids}, so the bot itself would post`),
  ];
  let part = new Part(number);

  function close(...next: number[]): BackupPart {
    const full = part;
    part = new Part(full.number + 1);
    const isLast = next.length === 0;
    return {
      number: full.number,
      next: isLast ? undefined : [part.number, ...next].join("."),
      announcements: full.announcements.length,
      templates: full.templates.filter(({ follows }) => !follows).length,
      bytes: full.bytes,
      leftOut,
      write: async () => full.write(context, leftOut, isLast ? await saveSettings(context) : undefined),
    };
  }

  /** A template stays in one part with its announcements, unless they are too much for one. */
  function* group(template: Template | undefined, all: readonly Exported[]): Generator<BackupPart> {
    const id = template?.id ?? NO_TEMPLATE;
    const [first, firstId] = id === fromTemplate ? [fromMessage, fromAnnouncement] : [0, 0];
    const total = template?.messages.length ?? 0;
    const messages = (template?.messages.slice(first) ?? []).map(({ message }) => {
      const saved = saveMessage(message);
      return { saved, ...pieceOf(saved, message.files, 0) };
    });
    const announcements = all
      .filter((each) => each.id >= firstId)
      .map((each) => {
        const saved = saveAnnouncement(each, template);
        return { id: each.id, saved, ...pieceOf(saved, template ? [] : each.message.files, 1) };
      });
    if (template && !part.fits([...messages, ...announcements])) yield close(id, 0, 0);

    let saved = template && open(template, first);
    function* goOn(follows: number, announcementId: number): Generator<BackupPart> {
      if (template && saved) Object.assign(saved, findable(template));
      yield close(id, follows, announcementId);
      saved = template && open(template, follows);
    }
    for (const [index, piece] of messages.entries()) {
      if (!part.fits([piece])) yield* goOn(first + index, 0);
      part.count(piece);
      saved?.messages.push(piece.saved);
    }
    for (const piece of announcements) {
      if (!part.fits([piece])) yield* goOn(total, piece.id);
      part.count(piece);
      part.announcements.push(piece.saved);
    }
  }

  function open(template: Template, follows: number): BackupTemplate {
    const { id, name, shuffle, deletedAt } = template;
    const whole = {
      id,
      name,
      shuffle,
      open: template.open || undefined,
      deleted: deletedAt !== null || undefined,
    };
    const saved = { ...whole, ...(follows > 0 && { ...findable(template), follows }), messages: [] };
    part.templates.push(saved);
    return saved;
  }

  for await (const template of templatesOf(context, fromTemplate)) {
    // A deleted template is kept only for the announcements that still post from it.
    if (template.deletedAt === null || uses.has(template.id))
      yield* group(template, uses.get(template.id) ?? []);
  }
  yield* group(undefined, uses.get(NO_TEMPLATE) ?? []);
  yield close();
}

/** A later part finds its template by name, which a deleted one has lost. So that one comes back in the list. */
function findable({ id, name, deletedAt }: Template): Pick<BackupTemplate, "name" | "deleted"> {
  const suffix = ` (${id})`;
  const stem = name.slice(0, MAX_TEMPLATE_NAME_CHARACTERS - suffix.length).toWellFormed();
  return { name: deletedAt === null ? name : stem + suffix, deleted: undefined };
}

async function* templatesOf({ db, caller }: Context, fromId: number): AsyncGenerator<Template> {
  for (let id = fromId; id < NO_TEMPLATE; ) {
    const { templates, nextId = NO_TEMPLATE } = await templatesFrom(db, caller.guildId, id);
    yield* templates;
    id = nextId;
  }
}
