import type { Context, FileStore, Services } from "../../access/context.ts";
import { DAY_MS } from "../../base/instant.ts";
import { logError } from "../../base/log.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import {
  deleteFiles,
  type FileChoice,
  insertFilesWithin,
  keptFileKeys,
  resizeFiles,
  unusedFileKeys,
} from "../../db/files.ts";
import { type Attachment, download } from "../../discord/attachments.ts";
import type { Upload } from "../../discord/multipart.ts";
import {
  checkFiles,
  contentTypeOf,
  inMb,
  MAX_TOTAL_BYTES,
  safeFileName,
  USUAL_FILE_BYTES,
} from "../../message/files.ts";
import type { StoredFile } from "../../message/message.ts";

/** An announcement that has ended keeps its files this long, in case it is sent again. */
const KEPT_AFTER_END_DAYS = 7;
/** From this boost level on, a server takes larger files than one request can carry. */
const LARGE_FILES_TIER = 2;
/** The least that Nitro lets a member upload. */
const NITRO_BYTES = 50e6;
export const FILES_PER_SWEEP = 100;

export interface IncomingFile {
  name: string;
  size: number;
  read(): Promise<Blob>;
}

export function fromAttachment({ discord }: Services, attachment: Attachment): IncomingFile {
  return { name: attachment.filename, size: attachment.size, read: () => download(discord, attachment) };
}

/**
 * The largest file that the bot can post here. An interaction states the higher of the server's limit and the
 * member's, so where that could come from Nitro, or nothing is stated, the boost level decides.
 */
export async function uploadLimit({ lookups, caller }: Context): Promise<number> {
  const { attachmentLimit = NITRO_BYTES } = caller;
  if (attachmentLimit < NITRO_BYTES) return Math.min(attachmentLimit, MAX_TOTAL_BYTES);
  const tier = (await lookups.guild(caller.guildId))?.premium_tier ?? 0;
  return tier >= LARGE_FILES_TIER ? MAX_TOTAL_BYTES : USUAL_FILE_BYTES;
}

/** The files of one message, against this server's limit. */
export async function checkUploads(
  context: Context,
  files: readonly { name: string; size: number }[],
): Promise<void> {
  if (files.length > 0) checkFiles(files, await uploadLimit(context));
}

/**
 * Gives `use` the files as they will be stored. Its write stores them, through `storeUploads`, so a refusal
 * stores nothing. Any that it then leaves unused are dropped.
 */
export async function withFiles<T>(
  context: Context,
  incoming: readonly IncomingFile[],
  use: (stored: StoredFile[]) => Promise<T>,
): Promise<T> {
  await checkUploads(context, incoming);
  const planned = incoming.map(({ name: given, size, read }) => {
    const name = safeFileName(given);
    const file = { key: crypto.randomUUID(), name, contentType: contentTypeOf(name), size };
    context.uploads.set(file.key, { file, read });
    return file;
  });
  try {
    return await use(planned);
  } finally {
    await releaseFiles(
      context,
      planned.filter(({ key }) => !context.uploads.delete(key)),
    );
  }
}

/** Copies the request's files, since Discord's links expire. */
export async function storeUploads(context: Context): Promise<void> {
  const { uploads, db, files, caller, policy, now } = context;
  const waiting = [...uploads.values()];
  if (waiting.length === 0) return;
  const listed = waiting.map(({ file }) => file);
  const room = { guildId: caller.guildId, now, limit: policy.maxFileBytes };
  const { fits, heldBytes } = await insertFilesWithin(db, room, listed);
  if (!fits) {
    throw new Refusal(
      `There is no room for that: this server's files take ${inMb(heldBytes)} of the ${inMb(room.limit)} that it may store. Delete announcements or templates with files that you no longer need.`,
      { kind: "conflict", field: "files" },
    );
  }
  uploads.clear();
  let isResized = false;
  for (const { file, read } of waiting) {
    const data = await read();
    isResized ||= data.size !== file.size;
    // An upload states its length beforehand, so this must be the true size and not the declared one.
    file.size = data.size;
    await checkUploads(context, [file]);
    await put(files, file, data);
  }
  if (isResized) await resizeFiles(db, listed);
}

async function put(store: FileStore, { key, name }: StoredFile, data: Blob): Promise<void> {
  try {
    await store.put(key, await data.arrayBuffer());
  } catch (error) {
    logError("file_not_stored", error);
    throw new Refusal(`${code(name)} could not be stored. The bot's file storage may be full for today.`, {
      kind: "unavailable",
    });
  }
}

/** Undefined if one is missing, as a new key can be for a minute or more. No bytes are read until they are sent. */
export async function loadFiles(
  store: FileStore,
  files: readonly StoredFile[],
): Promise<Upload[] | undefined> {
  const uploads: Upload[] = [];
  for (const { key, name, size, contentType: type } of files) {
    const probe = await store.get(key, "stream");
    if (!probe) return undefined;
    await probe.cancel();
    const stream = async (): Promise<ReadableStream> =>
      (await store.get(key, "stream")) ?? Promise.reject(new Error("A file has gone."));
    uploads.push({ name, data: { size, type, stream } });
  }
  return uploads;
}

/** Deletes those of the files that nothing needs any more, and counts them. What this misses, the hourly sweep finds. */
export async function releaseFiles(
  services: Services,
  files: readonly Pick<StoredFile, "key">[],
): Promise<number> {
  if (files.length === 0) return 0;
  return sweepFiles(services, { keys: files.map(({ key }) => key) }).catch((error: unknown) => {
    logError("files_not_released", error);
    return 0;
  });
}

export async function sweepFiles(
  { db, files, now }: Pick<Services, "db" | "files" | "now">,
  choice: FileChoice,
): Promise<number> {
  const endedBefore = now - KEPT_AFTER_END_DAYS * DAY_MS;
  const keys = await unusedFileKeys(db, choice, { endedBefore, limit: FILES_PER_SWEEP });
  for (const key of keys) await files.delete(key);
  if (keys.length > 0) await deleteFiles(db, keys);
  return keys.length;
}

export async function requireFilesKept({ db, uploads }: Context, all: readonly StoredFile[]): Promise<void> {
  const files = all.filter(({ key }) => !uploads.has(key));
  if (files.length === 0) return;
  const kept = await keptFileKeys(
    db,
    files.map(({ key }) => key),
  );
  const lost = files.find(({ key }) => !kept.includes(key));
  if (!lost) return;
  throw new Refusal(
    `${code(lost.name)} is no longer stored: files go ${KEPT_AFTER_END_DAYS} days after their announcement ends. Remove it under **Files** in the editor of \`/announce show\`.`,
    { field: "files" },
  );
}
