import type { VNode } from "preact";
import { plural } from "../../base/text.ts";
import { hexColor } from "../../message/colour.ts";
import { Link } from "./link.tsx";
import { Markdown } from "./markdown.tsx";
import { Emoji, Picture } from "./media.tsx";
import type { ShownEmbed, ShownFile, ShownPoll } from "./shapes.ts";
import { Time } from "./time.tsx";

export const DEFAULT_POLL_HOURS = 24;

export function Embed({ embed, files }: { embed: ShownEmbed; files: ShownFile[] }): VNode {
  const { author, title, url, description, fields, image, thumbnail, footer, timestamp, color } = embed;
  return (
    <div class="card embed" style={color ? { borderLeftColor: hexColor(color) } : undefined}>
      <div class="stack">
        {author?.name && (
          <div class="line">
            <Picture class="icon" url={author.icon_url} files={files} />
            <Link class="name" to={author.url}>
              {author.name}
            </Link>
          </div>
        )}
        {title && (
          <Link class="title" to={url}>
            <Markdown text={title} />
          </Link>
        )}
        <Markdown text={description} />
        {fields?.[0] && (
          <div class="fields">
            {fields.map(({ name, value, inline }) => (
              <div class={inline ? "inline" : undefined}>
                <Markdown class="name" text={name} />
                <Markdown text={value} />
              </div>
            ))}
          </div>
        )}
        <Picture class="image" url={image?.url} files={files} />
        {(footer?.text || timestamp) && (
          <div class="line subtext">
            <Picture class="icon" url={footer?.icon_url} files={files} />
            <span>
              {footer?.text}
              {footer?.text && timestamp && " • "}
              {timestamp && <Time at={Date.parse(timestamp)} style="f" />}
            </span>
          </div>
        )}
      </div>
      <Picture class="thumbnail" url={thumbnail?.url} files={files} />
    </div>
  );
}

export function Poll({
  poll: { question, answers, duration, allow_multiselect },
}: {
  poll: ShownPoll;
}): VNode {
  return (
    <div class="card stack poll">
      <div class="title">{question.text}</div>
      <div class="subtext">{allow_multiselect ? "Select one or more answers" : "Select one answer"}</div>
      {answers.map(({ poll_media }) => (
        <div class="answer line">
          <Emoji emoji={poll_media.emoji} />
          {poll_media.text}
        </div>
      ))}
      <div class="subtext">Open for {plural(duration ?? DEFAULT_POLL_HOURS, "hour")}</div>
    </div>
  );
}
