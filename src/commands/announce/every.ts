import { subcommand } from "../../interactions/define.ts";
import { readRepeat } from "../../time/read/read.ts";
import { repeatOption } from "../time-options.ts";
import { boundOptions, extraOptions, postOptions, schedule, schedulingGuards } from "./scheduling.ts";

export const every = subcommand({
  name: "every",
  description: "Repeat a message, on a schedule in plain words",
  example: "repeat: weekdays at 9am channel: #general message: Good morning",
  guards: schedulingGuards,
  options: { repeat: repeatOption, ...postOptions, ...boundOptions, ...extraOptions },
  run: (context, values) => schedule(context, readRepeat, values.repeat, values),
});
