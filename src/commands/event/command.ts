import type { SlashCommand } from "../../interactions/define.ts";
import { attendees } from "./attendees.ts";
import { create } from "./create.ts";
import { remove } from "./delete.ts";
import { edit } from "./edit.ts";
import { list } from "./list.ts";
import { remind } from "./remind.ts";
import { show } from "./show.ts";
import { cancel, end, start } from "./status.ts";

/** Rights depend on the event, so the use cases check them. Any member may look, as in Discord itself. */
export const eventCommand: SlashCommand = {
  name: "announce-event",
  description: "Manage the server's events and their reminders",
  subcommands: [create, list, show, edit, start, end, cancel, remove, attendees, remind],
};
