// The least that any bot does before it acknowledges a command.
import { InteractionResponseType, verifyKey } from "discord-interactions";

export default {
  async fetch(request: Request, env: { DISCORD_PUBLIC_KEY: string }): Promise<Response> {
    const header = (name: string): string => request.headers.get(`x-signature-${name}`) ?? "";
    const isValid = await verifyKey(
      await request.arrayBuffer(),
      header("ed25519"),
      header("timestamp"),
      env.DISCORD_PUBLIC_KEY,
    );
    if (!isValid) return new Response(null, { status: 401 });
    return Response.json({ type: InteractionResponseType.DEFERRED_CHANNEL_MESSAGE_WITH_SOURCE });
  },
};

// It is built with Bellman's wrangler.toml, which asks for these.
export * from "./objects.ts";
