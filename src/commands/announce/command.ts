import type { Command, SlashCommand } from "../../interactions/define.ts";
import { compose } from "../compose/command.ts";
import { exportData } from "../transfer/export.ts";
import { importData } from "../transfer/import.ts";
import { agenda } from "./agenda.ts";
import { calendar } from "./calendar.ts";
import { cancel } from "./cancel.ts";
import { remove } from "./delete.ts";
import { edit } from "./edit.ts";
import { help } from "./help.ts";
import { history } from "./history.ts";
import { list } from "./list.ts";
import { pause } from "./pause.ts";
import { resume } from "./resume.ts";
import { every, once, recurring } from "./scheduling.ts";
import { send } from "./send.ts";
import { show } from "./show.ts";
import { skip } from "./skip.ts";
import { unseenTrouble } from "./unseen-trouble.ts";

/** It is shown to everyone: hiding it would hide it from role moderators, and `cancel` from authors. */
export function announceCommand(allCommands: () => readonly Command[]): SlashCommand {
  return {
    name: "announce",
    description: "Schedule and manage announcements",
    subcommands: [
      once,
      every,
      recurring,
      compose,
      calendar,
      list,
      agenda,
      show,
      history,
      edit,
      pause,
      resume,
      skip,
      send,
      cancel,
      remove,
      exportData,
      importData,
      help(allCommands),
    ],
    postscript: unseenTrouble,
  };
}
