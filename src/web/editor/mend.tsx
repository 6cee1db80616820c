// Corrects the texts of a post that is out.

import type { VNode } from "preact";
import { textMessage } from "../../message/message.ts";
import { request } from "../client/http.ts";
import type { OnePostJson } from "../client/types.ts";
import { type Draft, draftAbout, removeDraft } from "../drafts/store.ts";
import { useDraft } from "../drafts/use-draft.ts";
import { type App, useApp } from "../shell/context.ts";
import { moment } from "../shell/format.ts";
import { Check } from "../ui/controls.tsx";
import { knownMembers, learnMembers, type Written, withNames, withTags } from "./names.ts";
import { Preview, type PreviewProps } from "./preview.tsx";
import { RichField } from "./rich-field.tsx";
import { Workbench } from "./workbench.tsx";

interface Subject {
  runId: number;
  at: string;
  /** Its announcement has posts to come. */
  goesOn: boolean;
  /** The draft that this takes the place of. */
  lateId?: string | undefined;
}

export interface MendWork {
  of: Subject & { version: string; fields: { label: string; maxCharacters: number }[] };
  /** By their place among `fields`. */
  texts: Record<string, Written>;
  coming: boolean;
}

async function readMendWork({ server }: App, subject: Subject): Promise<MendWork> {
  const { texts, version } = await request("GET /runs/:id/post", { at: [subject.runId] });
  await learnMembers(JSON.stringify(texts));
  const fields = texts.map(({ label, max_characters }) => ({ label, maxCharacters: max_characters }));
  return {
    of: { ...subject, version, fields },
    texts: Object.fromEntries(
      texts.map(({ value }, index) => [index, withNames(server, textMessage(value))]),
    ),
    coming: false,
  };
}

function typedInto({ texts }: MendWork, index: number, content: string): MendWork["texts"] {
  const stored = texts[index]?.stored ?? [];
  return { ...texts, [index]: { message: textMessage(content), stored, members: [...knownMembers] } };
}

/** `late` is a draft that was meant for it before it went out. */
export async function mendPost(
  app: App,
  { announcement, post }: OnePostJson,
  late?: Draft<"post">,
): Promise<void> {
  if (!post?.run_id) throw new Error("That post is not out.");
  const content = late?.value.written.message.content;
  const subject = {
    runId: post.run_id,
    at: post.at,
    goesOn: announcement.upcoming.length > 0,
    lateId: late?.id,
  };
  const draft = draftAbout("mend", String(post.run_id), await readMendWork(app, subject));
  const { value } = draft;
  if (value.of.fields.length === 0) throw new Error("That post has no text to edit.");
  const texts =
    content && value.of.fields[0]?.label === "Message" ? typedInto(value, 0, content) : value.texts;
  app.show(<MendEditor first={{ ...draft, value: { ...value, texts } }} />);
}

export function MendEditor({ first }: { first: Draft<"mend"> }): VNode {
  const app = useApp();
  const tagged = ({ texts }: MendWork): ReturnType<typeof withTags>[] =>
    Object.values(texts).map((written) => withTags(app.server, written));
  const open = useDraft(first, {
    label: ({ of }) => `Correction of ${moment(of.at, app.zone)}`,
    about: ({ of }) => String(of.runId),
    async write({ value }) {
      const { of, coming } = value;
      const body = {
        texts: tagged(value).map(({ message }) => message.content),
        version: of.version,
        coming,
      };
      const { warnings } = await request("PUT /runs/:id/post", { at: [of.runId], body });
      if (of.lateId) removeDraft(of.lateId);
      return { text: "The post is edited, and nobody was pinged.", warnings };
    },
    reread: async ({ of }) => ({ value: await readMendWork(app, of), revision: 0 }),
  });
  const { base, value } = open.draft;
  const previewOf = (work: MendWork): PreviewProps => ({
    // Its variables were filled in when it went out, so a brace is now only a brace.
    message: textMessage(
      tagged(work)
        .map(({ message }) => message.content.replaceAll("{", "{\u200B"))
        .join("\n"),
    ),
    at: Date.parse(work.of.at),
    isQuiet: true,
  });

  return (
    <Workbench
      title={`Edit the post of ${moment(value.of.at, app.zone)}`}
      action="Save"
      open={open}
      checks={false}
      warnings={tagged(value).flatMap(({ warnings }) => warnings)}
      preview={previewOf(value)}
      theirs={<Preview {...previewOf(base)} />}
    >
      {value.of.fields.map(({ label, maxCharacters }, index) => {
        const text = value.texts[index]?.message.content ?? "";
        return (
          <RichField
            name={`texts[${index}]`}
            label={label}
            hint={index === 0 ? "This changes the post in Discord, and pings nobody." : undefined}
            limit={{ value: text, maxCharacters }}
            rows={index === 0 ? 6 : 2}
            tools={index === 0 ? [] : undefined}
            value={text}
            onChange={(content) => open.set({ texts: typedInto(value, index, content) })}
          />
        );
      })}
      {value.of.goesOn && (
        <Check checked={value.coming} onChange={(coming) => open.set({ coming })}>
          Change the coming posts too
        </Check>
      )}
    </Workbench>
  );
}
