// In the page a file's key is where its bytes are: its path in the API or, for one just chosen, its key in IndexedDB.
import { get, set } from "idb-keyval";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import { contentTypeOf, MAX_TOTAL_BYTES, safeFileName } from "../../message/files.ts";
import type { StoredFile } from "../../message/message.ts";
import { useLoad } from "../client/hooks.ts";
import { hasStatus, Status, send } from "../client/http.ts";
import type { FilesJson } from "../client/types.ts";
import { isPicture } from "../renderer/pictures.ts";
import type { ShownFile } from "../renderer/shapes.ts";

const loaded = new Map<string, { blob: Blob; address: string }>();

/** A blob address has the page's origin, so anything but a picture must not be able to open as a page. */
function hold(key: string, bytes: Blob, contentType: string): Blob {
  const blob = new Blob([bytes], { type: isPicture(contentType) ? contentType : "application/octet-stream" });
  loaded.set(key, { blob, address: URL.createObjectURL(blob) });
  return blob;
}

export function storedFiles(ownerPath: string, files: FilesJson): StoredFile[] {
  return files.map(({ id, name, size, content_type }) => ({
    key: `${ownerPath}/files/${id}`,
    name,
    size,
    contentType: content_type,
  }));
}

/** Each pasted picture is called image.png, so a name that is taken gets a number. */
export function withChosen(files: StoredFile[], chosen: File[]): StoredFile[] {
  const all = [...files];
  for (const file of chosen) {
    let name = safeFileName(file.name);
    for (let number = 2; all.some((each) => each.name === name); number++)
      name = safeFileName(file.name).replace(/(\.\w+)?$/, `-${number}$1`);
    const contentType = contentTypeOf(name);
    const key = `chosen:${crypto.randomUUID()}`;
    hold(key, file, contentType);
    // Its bytes, since the file on the disk may change. Where that fails, the editor says so when it is next opened.
    if (file.size <= MAX_TOTAL_BYTES)
      file
        .arrayBuffer()
        .then((bytes) => set(key, bytes))
        .catch(() => {});
    all.push({ key, name, size: file.size, contentType });
  }
  return all;
}

async function load({ key, name, contentType }: StoredFile): Promise<Blob> {
  const known = loaded.get(key);
  if (known) return known.blob;
  const bytes = await (key.startsWith("/")
    ? send("GET", key).then(
        (answer) => answer.bytes,
        (error: unknown) => (hasStatus(error, Status.gone) ? undefined : Promise.reject(error)),
      )
    : get<ArrayBuffer>(key).catch(() => undefined));
  if (bytes) return hold(key, new Blob([bytes]), contentType);
  throw new Refusal(`${code(name)} is no longer at hand. Remove it, and attach it again.`, {
    field: "files",
  });
}

/** What a request must upload and remove to get from one list to the other. */
export async function fileChanges(
  before: StoredFile[],
  after: StoredFile[],
): Promise<{ files: File[]; removed: string[] }> {
  const without = (all: StoredFile[], others: StoredFile[]): StoredFile[] =>
    all.filter(({ key }) => !others.some((other) => other.key === key));
  return {
    files: await Promise.all(
      without(after, before).map(async (file) => new File([await load(file)], file.name)),
    ),
    removed: without(before, after).map(({ key }) => key.slice(key.lastIndexOf("/") + 1)),
  };
}

/** Why a file that was chosen earlier cannot be sent, if that is so. */
export function useLostFile(files: StoredFile[]): unknown {
  const chosen = files.filter(({ key }) => !key.startsWith("/"));
  return useLoad(() => Promise.all(chosen.map(load)), [chosen.map(({ key }) => key).join()]).error;
}

export function useShownFiles(files: StoredFile[]): ShownFile[] {
  const pictures = files.filter(({ contentType }) => isPicture(contentType));
  useLoad(() => Promise.allSettled(pictures.map(load)), [pictures.map(({ key }) => key).join()]);
  return files.map((file) => ({ ...file, address: loaded.get(file.key)?.address }));
}
