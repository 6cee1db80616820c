import { neededToCarry, neededToSendIn, permissionsIn } from "../access/place.ts";
import type { ClaimedRun } from "../db/runs/claim.ts";
import { ErrorCode, failedAs } from "../discord/errors.ts";
import { Lookups } from "../discord/lookups.ts";
import type { Snapshot } from "../message/snapshot.ts";
import type { ClaimContext } from "./outlet.ts";

/** A failed run's reason with its remedy, for the failures that a moderator can mend. */
export async function adviceFor(
  context: ClaimContext,
  { announcementId, channelId }: ClaimedRun,
  { message, viaWebhook }: Snapshot,
  error: unknown,
): Promise<string | undefined> {
  if (failedAs(error, "gone") && error.code === ErrorCode.unknownChannel) {
    return `${error.message} Choose another with \`/announce edit id: ${announcementId} channel:\`, then resume it.`;
  }
  if (viaWebhook || !failedAs(error, "forbidden")) return undefined;
  try {
    // Discord does not say what is missing, and what it takes depends on the kind of channel.
    const channel = await new Lookups(context.discord, context.now()).channel(channelId);
    if (!channel)
      return `The bot needs ${permissionsIn(channelId, ["View Channel"])}, or has left the server.`;
    const needed = [...neededToSendIn(channel), ...neededToCarry(message)];
    return `A permission is missing. The bot needs ${permissionsIn(channelId, needed)}.`;
  } catch {
    // Discord's own reason will do.
    return undefined;
  }
}
