// In the page a file's key is where its bytes are: its path in the API, or the blob address of one just chosen.
import { contentTypeOf, safeFileName } from "../../message/files.ts";
import type { StoredFile } from "../../message/message.ts";
import { useLoad } from "../client/hooks.ts";
import { send } from "../client/http.ts";
import type { FilesJson } from "../client/types.ts";
import { isPicture } from "../renderer/pictures.ts";
import type { ShownFile } from "../renderer/shapes.ts";

const loaded = new Map<string, { blob: Blob; address: string }>();

/** A blob address has the page's origin, so anything but a picture must not be able to open as a page. */
function hold(bytes: Blob, contentType: string, key?: string): string {
  const blob = new Blob([bytes], { type: isPicture(contentType) ? contentType : "application/octet-stream" });
  const address = URL.createObjectURL(blob);
  loaded.set(key ?? address, { blob, address });
  return address;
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
    all.push({ key: hold(file, contentType), name, size: file.size, contentType });
  }
  return all;
}

/** A chosen file does not outlive its tab. */
export function isAtHand({ key }: StoredFile): boolean {
  return !key.startsWith("blob:") || loaded.has(key);
}

async function load({ key, contentType }: StoredFile): Promise<Blob> {
  const blob = loaded.get(key)?.blob ?? (await (await send("GET", key)).blob());
  if (!loaded.has(key)) hold(blob, contentType, key);
  return blob;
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

export function useShownFiles(files: StoredFile[]): ShownFile[] {
  const pictures = files.filter(({ contentType }) => isPicture(contentType));
  useLoad(() => Promise.allSettled(pictures.map(load)), [pictures.map(({ key }) => key).join()]);
  return files.map((file) => ({ ...file, address: loaded.get(file.key)?.address }));
}
