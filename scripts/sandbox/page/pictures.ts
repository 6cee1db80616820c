import type { Attachment } from "../../stand-ins/discord/protocol.ts";

/** The kinds that Discord shows in place. SVG is not one. */
export function isPicture({ content_type }: Attachment): boolean {
  return /^image\/(png|jpeg|gif|webp|avif)$/.test(content_type);
}
