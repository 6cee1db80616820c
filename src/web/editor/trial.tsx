import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { writeMessageJson } from "../../message/json.ts";
import { request } from "../client/http.ts";
import { channelName, channelOf, ownKey, useApp } from "../shell/context.ts";
import { keep, recall } from "../shell/storage.ts";
import { Note } from "../ui/controls.tsx";
import { Question } from "../ui/dialog.tsx";
import { ChannelOptions } from "./channels.tsx";
import { fileChanges } from "./files.ts";
import { type PreviewProps, previewFacts } from "./preview.tsx";

/** Posts what a preview shows. It stands over the editor or the panel, which stays. */
export function TrialQuestion({ preview, onClose }: { preview: PreviewProps; onClose(): void }): VNode {
  const { server } = useApp();
  const key = ownKey(server, "test-channel");
  const [channelId, setChannelId] = useState(channelOf(server, recall<string>(key) ?? null)?.id ?? "");
  const [sent, setSent] = useState<{ channelId: string; link: string | null }>();
  const { message, of, options } = preview;

  async function send(): Promise<false> {
    setSent(undefined);
    keep(key, channelId);
    const { dueAt, count, zone } = previewFacts(server, preview);
    const { message_url } = await request("POST /tests", {
      body: {
        channel_id: channelId,
        message_content: writeMessageJson(message),
        link_previews: options?.link_previews,
        announcement_id: of?.event ? of.id : undefined,
        // With no time of its own it is for now, which must not make a retry another request.
        at: preview.at === undefined ? undefined : new Date(dueAt).toISOString(),
        count,
        timezone: zone,
      },
      files: (await fileChanges([], message.files)).files,
    });
    setSent({ channelId, link: message_url });
    return false;
  }

  return (
    <Question
      title="Send me a test"
      answers={[sent ? { label: "Done", act: async () => {} } : { label: "Send the test", act: send }]}
      onClose={onClose}
    >
      <label class="field">
        <span class="label">Channel for the test</span>
        <select
          required
          value={channelId}
          onChange={({ currentTarget }) => {
            setChannelId(currentTarget.value);
            setSent(undefined);
          }}
        >
          <option value="">Choose one</option>
          <ChannelOptions
            channels={server.channels.filter(({ can_post, kind }) => can_post && kind !== "forum")}
          />
        </select>
        <small>Whoever can see that channel sees it. It pings nobody, and changes nothing in the plan.</small>
      </label>
      <Note kind="info" text={sent && `The test is in ${channelName(server, sent.channelId)}.`}>
        {sent?.link && (
          <a href={sent.link} target="_blank" rel="noreferrer">
            Open it in Discord
          </a>
        )}
      </Note>
    </Question>
  );
}
