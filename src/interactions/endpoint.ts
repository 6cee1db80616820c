import { verifyKey } from "discord-interactions";
import { bodyLimit } from "hono/body-limit";
import { MINUTE_MS, SECOND_MS } from "../base/instant.ts";
import type { Responding } from "./first-response.ts";
import { firstResponse, ResponseType } from "./first-response.ts";
import { InteractionType, parsePayload } from "./payload.ts";

const MAX_BODY_BYTES = 256 * 1024;
/** A captured request cannot be replayed later than this. */
const MAX_AGE_MS = 5 * MINUTE_MS;

export interface Endpoint extends Responding {
  publicKey: string;
}

export const limitInteractionSize = bodyLimit({
  maxSize: MAX_BODY_BYTES,
  onError: (c) => c.json({ message: "The request body is too large." }, 413),
});

export async function receiveInteraction(request: Request, endpoint: Endpoint): Promise<Response> {
  const body = await request.arrayBuffer();
  if (!(await isFromDiscord(request.headers, body, endpoint))) {
    return Response.json({ message: "Invalid request signature." }, { status: 401 });
  }
  const payload = parsePayload(body);
  if (!payload) return Response.json({ message: "The body is not an interaction." }, { status: 400 });
  if (payload.type === InteractionType.ping) return Response.json({ type: ResponseType.pong });
  return Response.json(await firstResponse(payload, endpoint));
}

async function isFromDiscord(
  headers: Headers,
  body: ArrayBuffer,
  { publicKey, now }: Endpoint,
): Promise<boolean> {
  const signature = headers.get("x-signature-ed25519") ?? "";
  const timestamp = headers.get("x-signature-timestamp") ?? "";
  // verifyKey checks neither of these.
  const isWellFormed = /^[\da-f]{128}$/i.test(signature);
  const isFresh = Math.abs(now - Number(timestamp) * SECOND_MS) <= MAX_AGE_MS;
  return isWellFormed && isFresh && verifyKey(body, signature, timestamp, publicKey);
}
