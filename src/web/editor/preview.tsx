import type { VNode } from "preact";
import type { ServerJson } from "../../api/schemas/server.ts";
import type { Instant } from "../../base/instant.ts";
import { isEmptyMessage } from "../../message/check.ts";
import type { Message } from "../../message/message.ts";
import type { OptionValues } from "../../message/post-options.ts";
import { renderMessage } from "../../message/render.ts";
import { forumTitle } from "../../message/summary.ts";
import type { RunFacts } from "../../message/variables.ts";
import { factsOf } from "../calendar/title.ts";
import type { AnnouncementJson } from "../client/types.ts";
import { Markdown } from "../renderer/markdown.tsx";
import { Afterwards, Message as DrawnMessage } from "../renderer/message.tsx";
import { useApp } from "../shell/context.ts";
import { moment } from "../shell/format.ts";
import { Icon } from "../ui/icon.tsx";
import { useShownFiles } from "./files.ts";

export interface PreviewProps {
  message: Message;
  /** When it is posted, in which zone, and as which post of its announcement: these fill in its variables. */
  at?: Instant | undefined;
  zone?: string | undefined;
  count?: number;
  of?: Pick<AnnouncementJson, "id" | "event" | "webhook"> | undefined;
  options?: Pick<OptionValues, "thread" | "reactions" | "silent" | "forum_title" | "link_previews">;
  inForum?: boolean;
  /** For an edit of a post that is out, which pings nobody. */
  isQuiet?: boolean;
  /** Of a post that is out, in place of what follows from the above. */
  facts?: RunFacts | undefined;
}

export function previewFacts(server: ServerJson, { facts, zone, of, at, count }: PreviewProps): RunFacts {
  return facts ?? factsOf(server, { timezone: zone ?? null, event: of?.event ?? null }, at, count);
}

/** The post as delivery would build it, drawn as Discord would. */
export function Preview(props: PreviewProps): VNode {
  const { message, at, of, options, inForum } = props;
  const { server, zone: shownZone } = useApp();
  const facts = previewFacts(server, props);
  const { attachments, allowed_mentions, ...body } = renderMessage(message, facts);
  const files = useShownFiles(message.files).map((file, index) => ({
    ...file,
    name: attachments?.[index]?.filename ?? file.name,
  }));
  const thread = !inForum && options?.thread;
  const { parse, roles = [], users = [] } = allowed_mentions;
  const pings = [
    ...parse.map(() => (JSON.stringify(body).includes("@everyone") ? "@everyone" : "@here")),
    ...roles.map((id) => `<@&${id}>`),
    ...users.map((id) => `<@${id}>`),
  ];
  return (
    <div class="preview">
      <div class="chat">
        {inForum && <h3>{forumTitle(message, options?.forum_title ?? undefined, facts)}</h3>}
        <DrawnMessage
          author={{ name: of?.webhook?.name ?? server.bot_name, isBot: true }}
          heading={at !== undefined && moment(at, shownZone)}
          body={{ ...body, files }}
        >
          {isEmptyMessage(message) && <div class="subtext">Your message will show here as you write it.</div>}
          <Afterwards
            reactions={(options?.reactions ?? []).map((emoji) => <Markdown text={emoji} />)}
            thread={thread && forumTitle(message, thread === true ? undefined : thread, facts)}
          />
        </DrawnMessage>
      </div>
      {pings.length > 0 && !props.isQuiet && (
        <div class="pings">
          <Icon name="at" />
          <Markdown
            class="markdown"
            text={`${options?.silent ? "Silently pings" : "Pings"} ${pings.join(" ")}`}
          />
        </div>
      )}
    </div>
  );
}
