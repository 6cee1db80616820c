// https://docs.discord.com/developers/components/reference

import type { ComponentChildren, VNode } from "preact";
import { useContext } from "preact/hooks";
import { hexColor } from "../../message/colour.ts";
import { LayoutType } from "../../message/message.ts";
import { Link } from "./link.tsx";
import { Markdown } from "./markdown.tsx";
import { Attachment, addressOf, Emoji, Picture } from "./media.tsx";
import type { ShownComponent, ShownFile } from "./shapes.ts";
import { Around } from "./surroundings.ts";

const LARGE_SPACING = 2;

export function Component({ part, files }: { part: ShownComponent; files: ShownFile[] }): ComponentChildren {
  const { control } = useContext(Around);
  const inner = part.components?.map((each) => <Component part={each} files={files} />);
  switch (part.type) {
    case LayoutType.row:
      return <div class="row">{inner}</div>;
    case LayoutType.text:
      return <Markdown text={part.content} />;
    case LayoutType.thumbnail:
      return <Picture class="thumbnail" url={part.media?.url} alt={part.description} files={files} />;
    case LayoutType.section:
      return (
        <div class="section">
          <div class="stack">{inner}</div>
          {part.accessory && <Component part={part.accessory} files={files} />}
        </div>
      );
    case LayoutType.gallery:
      return (
        <div class="gallery">
          {part.items?.map(({ media, description }) => (
            <Picture class="image" url={media?.url} alt={description} files={files} />
          ))}
        </div>
      );
    case LayoutType.file: {
      const file = files.find((each) => addressOf(each) === part.file?.url);
      return file && <Attachment file={file} />;
    }
    case LayoutType.separator:
      return (
        <hr
          class={`${part.divider === false ? "blank" : ""} ${part.spacing === LARGE_SPACING ? "wide" : ""}`}
        />
      );
    case LayoutType.container: {
      const color = part.accent_color;
      return (
        <div
          class="card stack container"
          style={color ? { borderLeft: `4px solid ${hexColor(color)}` } : undefined}
        >
          {inner}
        </div>
      );
    }
    default:
      return part.custom_id ? control?.(part) : <LinkButton part={part} />;
  }
}

function LinkButton({ part: { url, emoji, label, disabled } }: { part: ShownComponent }): VNode {
  return (
    <Link class={`button outward ${disabled ? "disabled" : ""}`} to={disabled ? undefined : url}>
      <Emoji emoji={emoji} />
      {label}
    </Link>
  );
}
