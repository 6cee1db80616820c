import type { VNode } from "preact";
import type { Message } from "../../message/message.ts";
import { change } from "../calendar/changes.ts";
import type { PostEntry } from "../calendar/entries.ts";
import { request } from "../client/http.ts";
import type { AnnouncementJson } from "../client/types.ts";
import { useApp } from "../shell/context.ts";
import { moment } from "../shell/format.ts";
import { useKept } from "./kept.ts";
import { knownMembers, revived, withNames, withTags } from "./names.ts";
import { RichField } from "./rich-field.tsx";
import { Workbench } from "./workbench.tsx";

interface Props {
  of: AnnouncementJson;
  entry: PostEntry;
  /** As this post has it now. */
  message: Message;
}

/** Gives one post of a repeat a text of its own. */
export function OwnTextEditor({ of, entry: { at, post }, message: before }: Props): VNode {
  const app = useApp();
  const kept = useKept(`text:${of.id}:${at}`, withNames(app.server, before), revived);
  const { message, warnings } = withTags(app.server, kept.value);
  const when = moment(at, app.zone);

  async function save(anyway: boolean): Promise<void> {
    const latest = anyway ? await request("GET /scheduled/:id", { at: [of.id] }) : of;
    await change(app, latest, "reword", `The post of ${when} has its own text.`, {
      at: post.at,
      content: message.content,
    });
  }

  return (
    <Workbench
      title={`Only the post of ${when}`}
      action="Save"
      kept={kept}
      value={kept.value}
      warnings={warnings}
      preview={{ message, at, zone: of.timezone ?? undefined, count: post.count ?? 1, of, options: of }}
      save={save}
    >
      <RichField
        name="content"
        label="Message"
        hint={
          of.template
            ? "This is posted in place of the template's message, which waits for the next post."
            : "The other posts keep their text. Embeds and files are the same for all."
        }
        rows={8}
        tools={[]}
        value={kept.value.message.content}
        onChange={(content) =>
          kept.set((last) => ({ ...last, message: { ...last.message, content }, members: [...knownMembers] }))
        }
      />
    </Workbench>
  );
}
