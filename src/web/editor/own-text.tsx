// Gives one post of a repeat a text of its own.

import type { VNode } from "preact";
import { textMessage } from "../../message/message.ts";
import { doneToast } from "../calendar/done.ts";
import { request } from "../client/http.ts";
import type { AnnouncementJson, OnePostJson } from "../client/types.ts";
import type { Draft } from "../drafts/store.ts";
import { newDraft, storeDraft } from "../drafts/store.ts";
import { useDraft } from "../drafts/use-draft.ts";
import { type App, channelName, useApp } from "../shell/context.ts";
import { moment } from "../shell/format.ts";
import { Button, Note } from "../ui/controls.tsx";
import { storedMessage } from "./message.ts";
import { knownMembers, type Written, withNames, withTags, wordsOf } from "./names.ts";
import { PostEditor } from "./post-editor.tsx";
import { blankPost } from "./post-work.ts";
import { Preview } from "./preview.tsx";
import { RichField } from "./rich-field.tsx";
import { Workbench } from "./workbench.tsx";

export interface TextWork {
  /** `from` is the post's usual time, which names it. */
  of: { announcement: AnnouncementJson; from: string; count: number };
  /** These are not changed here, but a colleague's change to them is news. */
  post: { at: string; status: string | undefined; channelId: string };
  written: Written;
}

export function textWork(
  { server }: App,
  { announcement, post, ...shown }: OnePostJson,
  from: string,
): TextWork {
  const takesTurn = post?.content === undefined && (announcement.template || announcement.template_gone);
  return {
    of: { announcement, from, count: post?.count ?? 1 },
    post: { at: post?.at ?? from, status: post?.status, channelId: announcement.channel_id },
    written: withNames(
      server,
      takesTurn ? textMessage("") : storedMessage({ ...shown, id: announcement.id }),
    ),
  };
}

export function textLabel({ zone }: App, { of, post }: TextWork): string {
  return `Text of #${of.announcement.id}, ${moment(post.at, zone)}`;
}

export function OwnTextEditor({ first }: { first: Draft<"text"> }): VNode {
  const app = useApp();
  const { server, zone } = app;
  const open = useDraft(first, {
    label: (work) => textLabel(app, work),
    about: ({ of }) => `${of.announcement.id}:${of.from}`,
    async write({ key, value }) {
      const { id, revision } = value.of.announcement;
      const body = { at: value.post.at, content: withTags(server, value.written).message.content };
      const after = await request("POST /scheduled/:id/reword", { at: [id], body, revision, key });
      const rest = value.post.status === "skipped" ? ", and stays skipped" : "";
      return doneToast(`The post of ${moment(body.at, zone)} has its own text${rest}.`, after);
    },
    async reread({ of: { announcement, from } }) {
      const now = await request("GET /scheduled/:id/post", { at: [announcement.id], query: { from } });
      return { value: textWork(app, now, from), revision: now.announcement.revision };
    },
  });
  const { base, value } = open.draft;
  const { post, written } = value;
  const { announcement: of, count } = value.of;
  const { message, warnings } = withTags(server, written);
  const preview = { at: Date.parse(post.at), zone: of.timezone ?? undefined, count, of, options: of };

  function asNewPost(): void {
    const draft = newDraft("post", { ...blankPost(app), channelId: post.channelId });
    const moved = { ...draft, label: wordsOf(written), value: { ...draft.value, written } };
    storeDraft(moved);
    open.discard();
    app.show(<PostEditor first={moved} />);
  }

  return (
    <Workbench
      title={`Only the post of ${moment(post.at, zone)}`}
      action="Save"
      open={open}
      warnings={warnings}
      preview={{ ...preview, message }}
      notice={
        post.status === undefined && (
          <Note kind="warning" text="That post is no longer planned, so your text was not saved.">
            <Button onClick={asNewPost}>Make it a new post</Button>
          </Note>
        )
      }
      theirs={
        <>
          <small>
            In {channelName(server, post.channelId)}
            {post.status !== "scheduled" && `, ${post.status ?? "no longer planned"}`}
          </small>
          <Preview {...preview} message={withTags(server, base.written).message} />
        </>
      }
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
        value={written.message.content}
        onChange={(content) =>
          open.set({
            written: { ...written, message: { ...written.message, content }, members: [...knownMembers] },
          })
        }
      />
    </Workbench>
  );
}
