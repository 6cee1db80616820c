import type { VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { plural } from "../../base/text.ts";
import { isPicture } from "./pictures.ts";
import type { ShownEmoji, ShownFile } from "./shapes.ts";
import { Around } from "./surroundings.ts";

const KB = 1024;

export function sizeText(bytes: number): string {
  if (bytes < KB) return plural(bytes, "byte");
  return bytes < KB * KB ? `${Math.round(bytes / KB)} KB` : `${(bytes / KB / KB).toFixed(1)} MB`;
}

export function addressOf({ name }: ShownFile): string {
  return `attachment://${name}`;
}

/** A picture in place, or any other file to download. */
export function Attachment({ file }: { file: ShownFile }): VNode {
  const { name, size, address } = file;
  if (address && isPicture(file.contentType)) return <img class="picture" src={address} alt={name} />;
  return (
    <div class="card file">
      <a href={address} download={name}>
        {name}
      </a>
      <div class="subtext">{sizeText(size)}</div>
    </div>
  );
}

interface PictureProps {
  url: string | null | undefined;
  files: ShownFile[];
  class: string;
  alt?: string | null | undefined;
}

/** One of the message's files, or a picture from the web. */
export function Picture({ url, files, class: look, alt }: PictureProps): VNode | null {
  const { loadsPictures } = useContext(Around);
  const [broken, setBroken] = useState<string>();
  if (!url) return null;
  const file = files.find((each) => addressOf(each) === url);
  const src = file ? file.address : loadsPictures && url.startsWith("https://") && url;
  if (src && src !== broken) {
    return (
      <img class={`picture ${look}`} src={src} alt={alt ?? file?.name ?? ""} onError={() => setBroken(src)} />
    );
  }
  if (look === "icon") return null;
  return (
    <div class={`placeholder ${look}`} title={url}>
      {file?.name ?? (src ? "Picture not found" : "Remote image, not loaded")}
    </div>
  );
}

export function Emoji({ emoji }: { emoji: ShownEmoji | null | undefined }): VNode | null {
  const { loadsPictures } = useContext(Around);
  if (!emoji) return null;
  const { id, name, animated } = emoji;
  if (!id) return <span>{name}</span>;
  if (!loadsPictures || !/^\d+$/.test(id)) return <span>{`:${name}:`}</span>;
  const src = `https://cdn.discordapp.com/emojis/${id}.webp?size=48${animated ? "&animated=true" : ""}`;
  return <img class="emoji" src={src} alt={`:${name}:`} />;
}
