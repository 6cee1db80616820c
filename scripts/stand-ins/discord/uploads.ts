import { hash } from "node:crypto";
import { posix } from "node:path";
import { DAY_MS, SECOND_MS } from "../../../src/base/instant.ts";
import type { Attachment, Maybe } from "./protocol.ts";
import type { Upload } from "./rules/body.ts";
import type { Guild } from "./state.ts";
import type { World } from "./world.ts";

const MIB = 1024 * 1024;
const LIMIT_BY_BOOST_TIER = { 0: 20 * MIB, 1: 20 * MIB, 2: 50 * MIB, 3: 100 * MIB };
const REFERENCE = "attachment://";

/** The largest file that a bot or a webhook may post in this server. */
export function uploadLimit({ premium_tier = 0 }: Guild): number {
  return LIMIT_BY_BOOST_TIER[premium_tier];
}

/** Discord keeps ASCII letters, digits and `_.-`. Where none is left, it makes a name up. */
function cleanName(name: string): string {
  const { name: stem, ext } = posix.parse(name.replace(/[\\/]/g, " "));
  const clean = (text: string): string =>
    text
      .normalize("NFKD")
      .trim()
      .replace(/\s+/g, "_")
      .replace(/[^\w.-]/g, "");
  return (clean(stem).replace(/^[._]+/, "") || hash("md5", name).slice(0, 16)) + clean(ext);
}

export function isReference(url: Maybe<string>): url is string {
  return url?.startsWith(REFERENCE) ?? false;
}

/** The file that an `attachment://` address means. */
export function referredTo(attachments: Attachment[], url: Maybe<string>): Attachment | undefined {
  const name = isReference(url) ? cleanName(url.slice(REFERENCE.length)) : undefined;
  return attachments.find(({ filename }) => filename === name);
}

export function storeUpload(world: World, channelId: string, upload: Upload, ephemeral: boolean): Attachment {
  const id = world.nextId();
  const expiresAt = world.now() + DAY_MS;
  const folder = ephemeral ? "ephemeral-attachments" : "attachments";
  const expiry = Math.floor(expiresAt / SECOND_MS).toString(16);
  const filename = cleanName(upload.name);
  const url = `${world.origin}/${folder}/${channelId}/${id}/${filename}?ex=${expiry}`;
  const attachment = {
    id,
    filename,
    // The name as it was given, without its extension.
    ...(filename !== upload.name && { title: upload.name.replace(/\.[^.]*$/, "") }),
    size: upload.bytes.length,
    content_type: upload.type || "application/octet-stream",
    url,
    proxy_url: url,
    ephemeral,
  };
  const digest = hash("sha256", upload.bytes);
  world.state.blobs[digest] ??= Buffer.from(upload.bytes).toString("base64");
  world.state.uploads[id] = { attachment, digest, expiresAt };
  return attachment;
}

export function uploadedBytes(world: World, id: string): Buffer<ArrayBuffer> {
  const base64 = world.state.blobs[world.state.uploads[id]?.digest ?? ""];
  if (base64 === undefined) throw new Error(`No attachment has the id ${id}.`);
  return Buffer.from(base64, "base64");
}

/** The CDN as a Worker sees it: ordinary messages' files are closed to it, and links expire. */
export function serveUpload(world: World, id: string): Response {
  const stored = world.state.uploads[id];
  if (!stored || world.now() >= stored.expiresAt) {
    return new Response("This content is no longer available.", { status: 404 });
  }
  const { ephemeral, content_type } = stored.attachment;
  if (!ephemeral) return new Response("Forbidden", { status: 403 });
  const bytes = uploadedBytes(world, id);
  return new Response(bytes, {
    headers: { "content-type": content_type, "content-length": String(bytes.length) },
  });
}
