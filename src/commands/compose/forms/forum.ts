import { MAX_FORUM_TAGS } from "../../../access/check-post.ts";
import { MAX_FORUM_TITLE } from "../../../message/summary.ts";
import { choicesField, type Form, textField } from "./form.ts";

export const forum: Form = {
  title: "Title and tags",
  async fields({ context, draft }) {
    const { title, tagIds = [] } = draft.options.forum ?? {};
    const tags = (await context.lookups.channel(draft.channelId))?.available_tags ?? [];
    const options = tags.map(({ id, name }) => ({ label: name, value: id }));
    return [
      textField("title", "Title", title, {
        placeholder: "The message's first line",
        maxLength: MAX_FORUM_TITLE,
      }),
      ...(options.length > 0 ? [choicesField("tags", "Tags", tagIds, { options, max: MAX_FORUM_TAGS })] : []),
    ];
  },
  apply({ draft }, input) {
    const typed = { title: input.text("title").trim() || undefined, tagIds: input.values("tags") };
    return { options: { ...draft.options, forum: typed } };
  },
};
