import { PERMISSIONS, type Permission } from "../../src/discord/permissions.ts";

// Stage events also need Manage Channels, Mute Members and Move Members. Those are too much to ask of a
// whole server, and Discord checks them on the stage channel, where an admin can grant them alone.
const NEEDED: Permission[] = [
  "View Channel",
  "Send Messages",
  "Send Messages in Threads",
  "Embed Links",
  "Attach Files",
  "Read Message History",
  "Mention Everyone",
  "Create Polls",
  "Pin Messages",
  "Create Public Threads",
  "Add Reactions",
  "Create Events",
  "Manage Events",
  // For events in a voice channel, and for reading the history of its chat.
  "Connect",
];

export function inviteLink(applicationId: string): string {
  const permissions = NEEDED.reduce((bits, name) => bits | PERMISSIONS[name], 0n);
  const query = new URLSearchParams({
    client_id: applicationId,
    scope: "bot applications.commands",
    permissions: String(permissions),
  });
  return `https://discord.com/oauth2/authorize?${query}`;
}
