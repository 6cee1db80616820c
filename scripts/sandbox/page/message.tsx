import type { VNode } from "preact";
import { useContext } from "preact/hooks";
import { Emoji } from "../../../src/web/renderer/media.tsx";
import { Afterwards, Message } from "../../../src/web/renderer/message.tsx";
import type { ShownBody, ShownComponent } from "../../../src/web/renderer/shapes.ts";
import { Around } from "../../../src/web/renderer/surroundings.ts";
import { Time } from "../../../src/web/renderer/time.tsx";
import { type ApiMessage, leaves, MessageFlag, MessageType } from "../../stand-ins/discord/protocol.ts";
import type { ShownMessage, View } from "../web/wire.ts";
import { act } from "./act.ts";
import { Control } from "./controls.tsx";
import { menuAtButton, menuAtPointer } from "./menu.ts";

function Heading({ data }: { data: ShownMessage }): VNode {
  const { timestamp, edited_timestamp, pinned, flags, command } = data;
  const marks = [
    edited_timestamp && !command && !(flags & MessageFlag.ephemeral) && "edited",
    data.forwarded && "forwarded",
    pinned && "pinned",
    flags & MessageFlag.crossposted && "published",
    flags & MessageFlag.silent && "silent",
  ];
  return (
    <>
      <Time at={Date.parse(timestamp)} style="T" />
      {marks.filter(Boolean).map((mark) => (
        <span class="tag">{mark}</span>
      ))}
    </>
  );
}

function bodyOf({ content, embeds, attachments, components, poll, flags }: ApiMessage): ShownBody {
  const files = attachments.map(({ id, filename, size, content_type }) => ({
    name: filename,
    size,
    contentType: content_type,
    address: `/uploads/${id}/${encodeURIComponent(filename)}`,
  }));
  return { content, embeds: flags & MessageFlag.suppressEmbeds ? [] : embeds, components, poll, files };
}

export function ChannelMessage({ view, data }: { view: View; data: ShownMessage }): VNode {
  const { id, type, author, command, flags, pingsYou } = data;
  const around = useContext(Around);
  if (type === MessageType.pinNotice) {
    return (
      <article class="notice">
        <strong>{author.username}</strong> pinned a message to this channel.
      </article>
    );
  }
  const isEphemeral = (flags & MessageFlag.ephemeral) !== 0;
  // A thread has the id of the message that it hangs from.
  const thread = flags & MessageFlag.hasThread ? view.channels.find((each) => each.id === id) : undefined;
  function control({ custom_id }: ShownComponent): VNode | undefined {
    const component = leaves(data.components).find((each) => each.custom_id === custom_id);
    return component && <Control view={view} messageId={id} component={component} />;
  }
  return (
    <article
      class={`message ${isEphemeral ? "ephemeral" : "post"} ${pingsYou ? "pinged" : ""}`}
      onContextMenu={isEphemeral ? undefined : (event) => menuAtPointer(view, id, event)}
    >
      {command && (
        <div class="used markdown">
          {command.by} used <span class="mention">{command.name}</span>
        </div>
      )}
      <Around.Provider value={{ ...around, control }}>
        <Message
          author={{ name: author.username, isBot: Boolean(author.bot) }}
          heading={<Heading data={data} />}
          body={bodyOf(data.forwarded ?? data)}
        >
          <Afterwards
            reactions={(data.reactions ?? []).map((emoji) => <Emoji emoji={emoji} />)}
            thread={thread && <a href={`#${thread.id}`}>{thread.name}</a>}
          />
          {isEphemeral && (
            <footer class="subtext">
              Only you can see this •{" "}
              <button type="button" onClick={() => act(view, { kind: "dismiss", messageId: id })}>
                Dismiss message
              </button>
            </footer>
          )}
        </Message>
      </Around.Provider>
      {!isEphemeral && (
        <button
          type="button"
          class="more"
          aria-label="Message menu"
          onClick={({ currentTarget }) => menuAtButton(view, id, currentTarget)}
        >
          ⋯
        </button>
      )}
    </article>
  );
}
