import { plural } from "../../../src/base/text.ts";
import type { Attachment } from "../../stand-ins/discord/protocol.ts";
import { el } from "./dom.ts";
import { isPicture } from "./pictures.ts";

/** A picture in place, or any other file to download. */
export function attachment(file: Attachment): HTMLElement {
  const { id, filename, size } = file;
  const address = `/uploads/${id}/${encodeURIComponent(filename)}`;
  if (isPicture(file)) return el("img", { className: "picture", src: address, alt: filename });
  return el(
    "div",
    "card file",
    el("a", { href: address, download: filename }, filename),
    el("div", "subtext", plural(size, "byte")),
  );
}
