import type { Surroundings } from "../../../src/web/renderer/surroundings.ts";
import type { View } from "../web/wire.ts";

export const EVENTS_PAGE = "events";

/** A link to Discord's own messages and events leads to the stand-in's. */
function localAddress({ hostname, pathname }: URL): string | undefined {
  if (hostname !== "discord.com") return undefined;
  const [, kind, , channelId] = pathname.split("/");
  if (kind === "events") return `#${EVENTS_PAGE}`;
  return kind === "channels" ? `#${channelId}` : undefined;
}

export function surroundingsOf({ channels, roles, users }: View): Surroundings {
  return {
    channels,
    roles,
    members: users.map(({ id, username }) => ({ id, name: username })),
    loadsPictures: false,
    channelAddress: (id) => `#${id}`,
    localAddress,
  };
}
