import type { SlashCommand } from "../../interactions/define.ts";
import { add } from "./add.ts";
import { deleteCommand } from "./delete.ts";
import { edit } from "./edit.ts";
import { list } from "./list.ts";
import { order } from "./order.ts";
import { remove } from "./remove.ts";
import { saveCommand } from "./save.ts";
import { schedule } from "./schedule.ts";
import { show } from "./show.ts";

export const templateCommand: SlashCommand = {
  name: "announce-template",
  description: "Save messages to reuse, or to post in turn",
  subcommands: [saveCommand, add, schedule, list, show, edit, order, remove, deleteCommand],
};
