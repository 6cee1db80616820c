// The API names fields as a script has them, and gives advice in commands. The page has labels and buttons.
import { OPTION_NAMES, POST_OPTIONS } from "../../message/post-options.ts";

const LABELS = new Map<string, string>([
  ...OPTION_NAMES.map((name): [string, string] => [name, POST_OPTIONS[name].label]),
  ...Object.entries({
    channel_id: "Channel",
    template_id: "What to post",
    message_content: "Message",
    messages: "Messages",
    list: "Messages",
    name: "Name",
    when: "When",
    scheduled_at: "When",
    max_sends: "Most posts",
    timezone: "Time zone",
    until: "First day with posts again",
    to: "New time",
  }),
]);

const ADVICE: [RegExp, string][] = [
  [/ (?:See )?`(?:GET |\/announce (?:show|history) id)[^`]*`[^.`]*\./g, ""],
  [/check `GET [^`]*` first/, "look at the calendar first"],
  [/`\/announce (?:edit|resume)\b[^`]*`/g, "“Edit”"],
  [/ (?:under [A-Z][\w ]+ )?in (?:the editor of )?`\/announce (?:show|compose)`/, ""],
  [/with `\/announce-template \w+`/, "under Templates"],
  [/give `ends` in “Edit”/, "choose a later “Last day”"],
  [/Give `starts`, or add it/, "Add it"],
  [/ Messages from an editor go in `json_file`\./, ""],
  [/ as its `name`, or a custom emoji's `id`/, ""],
  [/ Write `<@&ID>` for a role.*? for an emoji\./, ""],
];

/** A plain word in backticks may be one that the person typed, so it counts as a name only where `field` says so. */
export function inPageWords(text: string, field?: string): string {
  const advised = ADVICE.reduce((said, [advice, own]) => said.replace(advice, own), text);
  return advised.replace(/(?<=^|\. |Leave out )`(\w+)`|`(\w+_\w+)`/g, (whole, opening = "", inner = "") => {
    const name: string = opening || inner;
    const label = (name === field || name.includes("_")) && LABELS.get(name);
    return label ? `“${label}”` : whole;
  });
}
