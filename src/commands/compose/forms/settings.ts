import { checkDeleteAfter } from "../../../access/check-post.ts";
import { Refusal } from "../../../base/refusal.ts";
import { MAX_SENDS } from "../../../features/announcements/create.ts";
import { describeDuration, readDurationMs } from "../../../time/duration.ts";
import { readLateLimitMs } from "../../announce/scheduling.ts";
import { choicesField, type Form, textField } from "./form.ts";

const SWITCHES = [
  { value: "publish", label: "Publish it to the channel's followers" },
  { value: "pin", label: "Pin it" },
  { value: "silent", label: "Post it silently, with no notification" },
  { value: "replace", label: "Delete the post before it" },
] as const;

export const settings: Form = {
  title: "Settings",
  fields({ draft: { options, lateLimitMs, maxSends } }) {
    const chosen = SWITCHES.map(({ value }) => value).filter((name) => options[name]);
    return [
      choicesField("each_post", "With each post", chosen, { options: SWITCHES }),
      textField("delete_after", "Delete it after", durationText(options.deleteAfterMs), {
        placeholder: "Such as 2h, up to 90 days",
      }),
      textField("late_limit", "Do not post if later than", durationText(lateLimitMs), {
        placeholder: "Such as 10m",
      }),
      textField("max_sends", "Stop a repeat after this many posts", maxSends?.toString()),
    ];
  },
  apply({ draft }, input) {
    const read = (name: string, reader: (text: string) => number): number | null =>
      input.text(name).trim() ? reader(input.text(name)) : null;
    const deleteAfterMs = read("delete_after", readDeleteAfterMs) ?? undefined;
    const options = { ...draft.options, deleteAfterMs };
    for (const { value } of SWITCHES) options[value] = input.values("each_post").includes(value) || undefined;
    return {
      options,
      lateLimitMs: read("late_limit", readLateLimitMs),
      maxSends: read("max_sends", readMaxSends),
    };
  },
};

function durationText(ms: number | null | undefined): string {
  return ms ? describeDuration(ms) : "";
}

function readDeleteAfterMs(text: string): number {
  const ms = readDurationMs(text, "delete_after");
  checkDeleteAfter(ms);
  return ms;
}

function readMaxSends(text: string): number {
  const count = /^\d+$/.test(text.trim()) ? Number(text) : 0;
  if (count >= 1 && count <= MAX_SENDS) return count;
  throw new Refusal(
    `The number of posts must be a whole number from 1 to ${MAX_SENDS}, or empty for no limit.`,
  );
}
