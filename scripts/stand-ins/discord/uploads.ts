import { hash } from "node:crypto";
import { DAY_MS, SECOND_MS } from "../../../src/base/instant.ts";
import type { Attachment } from "./protocol.ts";
import type { Upload } from "./rules/body.ts";
import type { World } from "./world.ts";

export function storeUpload(world: World, channelId: string, upload: Upload, ephemeral: boolean): Attachment {
  const id = world.nextId();
  const expiresAt = world.now() + DAY_MS;
  const folder = ephemeral ? "ephemeral-attachments" : "attachments";
  const expiry = Math.floor(expiresAt / SECOND_MS).toString(16);
  const url = `${world.origin}/${folder}/${channelId}/${id}/${encodeURIComponent(upload.name)}?ex=${expiry}`;
  const attachment = {
    id,
    filename: upload.name,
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
  const { ephemeral, content_type, size } = stored.attachment;
  if (!ephemeral) return new Response("Forbidden", { status: 403 });
  const headers = { "content-type": content_type, "content-length": String(size) };
  return new Response(uploadedBytes(world, id), { headers });
}
