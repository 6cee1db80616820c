import { subcommand } from "../../interactions/define.ts";
import { readCron } from "../../time/read/read.ts";
import { cronOption } from "../time-options.ts";
import { boundOptions, extraOptions, postOptions, schedule, schedulingGuards } from "./scheduling.ts";

export const recurring = subcommand({
  name: "recurring",
  description: "Repeat a message, on a cron schedule",
  example: "cron: 0 17 * * fri channel: #general message: Have a good weekend",
  guards: schedulingGuards,
  options: { cron: cronOption, ...postOptions, ...boundOptions, ...extraOptions },
  run: (context, values) => schedule(context, readCron, values.cron, values),
});
