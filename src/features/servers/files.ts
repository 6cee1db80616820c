import type { Context, FileStore, Services } from "../../access/context.ts";
import { DAY_MS } from "../../base/instant.ts";
import { logError } from "../../base/log.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import { deleteFiles, type FileChoice, insertFiles, keptFileKeys, unusedFileKeys } from "../../db/files.ts";
import { type Attachment, download } from "../../discord/attachments.ts";
import type { Upload } from "../../discord/multipart.ts";
import { checkFiles, contentTypeOf, safeFileName } from "../../message/files.ts";
import type { StoredFile } from "../../message/message.ts";

/** An announcement that has ended keeps its files this long, in case it is sent again. */
const KEPT_AFTER_END_DAYS = 7;
export const FILES_PER_SWEEP = 100;

export interface IncomingFile {
  name: string;
  size: number;
  read(): Promise<Blob>;
}

export function fromAttachment({ discord }: Services, attachment: Attachment): IncomingFile {
  return { name: attachment.filename, size: attachment.size, read: () => download(discord, attachment) };
}

/** Copies the files at once, since Discord's links expire, and drops any that `use` leaves unused. */
export async function withFiles<T>(
  context: Context,
  incoming: readonly IncomingFile[],
  use: (stored: StoredFile[]) => Promise<T>,
): Promise<T> {
  if (incoming.length === 0) return use([]);
  checkFiles(incoming);
  const { db, caller, now } = context;
  const copies = incoming.map((source) => {
    const name = safeFileName(source.name);
    return {
      source,
      file: { key: crypto.randomUUID(), name, contentType: contentTypeOf(name), size: source.size },
    };
  });
  const stored = copies.map(({ file }) => file);

  await insertFiles(
    db,
    stored.map(({ key }) => ({ key, guildId: caller.guildId, createdAt: now })),
  );
  try {
    for (const { source, file } of copies) {
      const data = await source.read();
      // An upload states its length beforehand, so this must be the true size and not the declared one.
      file.size = data.size;
      await put(context.files, file, data);
    }
    return await use(stored);
  } finally {
    await releaseFiles(context, stored);
  }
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

export async function requireFilesKept({ db }: Services, files: readonly StoredFile[]): Promise<void> {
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
