import { optional, stringOption } from "../interactions/options.ts";
import { MAX_FORUM_TITLE } from "../message/forum-title.ts";

/** For `readThread`. */
export const threadOption = optional(
  stringOption("Start a thread under it, with this name, such as Question {count}", {
    maxLength: MAX_FORUM_TITLE,
  }),
);
