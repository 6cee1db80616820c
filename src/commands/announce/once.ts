import { subcommand } from "../../interactions/define.ts";
import { readOnce } from "../../time/read/read.ts";
import { timeOption } from "../time-options.ts";
import { extraOptions, postOptions, schedule, schedulingGuards } from "./scheduling.ts";

export const once = subcommand({
  name: "once",
  description: "Post a message once",
  example: "time: tomorrow 9am channel: #general message: Doors open at ten",
  guards: schedulingGuards,
  options: {
    time: timeOption("Such as: in 2h, tomorrow 09:00, friday 6pm, 2027-04-01 14:00"),
    ...postOptions,
    ...extraOptions,
  },
  run: (context, values) => schedule(context, readOnce, values.time, values),
});
