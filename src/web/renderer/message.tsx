// A message as Discord draws it. The calendar's preview and the sandbox's channels both use this.
import type { ComponentChildren, VNode } from "preact";
import { Component } from "./components.tsx";
import { Embed, Poll } from "./embed.tsx";
import { Markdown } from "./markdown.tsx";
import { Attachment, addressOf } from "./media.tsx";
import type { ShownBody } from "./shapes.ts";

interface Props {
  author: { name: string; isBot: boolean };
  /** Follows the author's name: the time, and any marks. */
  heading: ComponentChildren;
  body: ShownBody;
  /** Goes below the message. */
  children?: ComponentChildren;
}

export function Message({ author, heading, body, children }: Props): VNode {
  const { content, embeds, components, poll, files } = body;
  // Discord does not show a file a second time below the embed or component that has it.
  const placed = JSON.stringify([embeds, components]);
  const loose = files.filter((file) => !placed.includes(JSON.stringify(addressOf(file))));
  return (
    <div class="discord">
      <div class={author.isBot ? "avatar bot" : "avatar"} aria-hidden="true">
        {author.isBot ? "" : [...author.name][0]}
      </div>
      <div class="body">
        <div class="byline">
          <span class="author">{author.name}</span>
          {author.isBot && <span class="badge">APP</span>}
          {heading}
        </div>
        <Markdown class="content" text={content} />
        {loose.map((file) => (
          <Attachment file={file} />
        ))}
        {embeds?.map((embed) => (
          <Embed embed={embed} files={files} />
        ))}
        {poll && <Poll poll={poll} />}
        {components?.map((part) => (
          <Component part={part} files={files} />
        ))}
        {children}
      </div>
    </div>
  );
}

interface AfterwardsProps {
  /** The bot's own, one of each. */
  reactions: ComponentChildren[];
  thread: ComponentChildren;
}

/** What hangs below a post once it is out. */
export function Afterwards({ reactions, thread }: AfterwardsProps): VNode {
  return (
    <>
      {reactions.length > 0 && (
        <div class="row reactions">
          {reactions.map((emoji) => (
            <span class="reaction line">{emoji} 1</span>
          ))}
        </div>
      )}
      {thread && (
        <div class="card thread">
          <div class="name">{thread}</div>
          <div class="subtext">Thread</div>
        </div>
      )}
    </>
  );
}
