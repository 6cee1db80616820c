// Changes to a template's name, switches and order. Each shows at once, and they are sent one after another.

import { useRef, useState } from "preact/hooks";
import { plural } from "../../base/text.ts";
import { useLoad } from "../client/hooks.ts";
import { type BodyOf, messageOf, request } from "../client/http.ts";
import type { TemplateJson } from "../client/types.ts";
import { useApp } from "../shell/context.ts";

/** `ids` are those of its messages, in their new order. */
export type TemplateChange = Partial<Pick<TemplateJson, "name" | "shuffle" | "open">> & { ids?: number[] };

function applied(
  template: TemplateJson,
  { ids = template.message_ids, ...rest }: TemplateChange,
): TemplateJson {
  const inOrder = <Item>(items: Item[]): Item[] =>
    ids.flatMap((id) => items.slice(template.message_ids.indexOf(id)).slice(0, 1));
  const { messages, message_files } = template;
  return {
    ...template,
    ...rest,
    message_ids: ids,
    messages: inOrder(messages),
    message_files: inOrder(message_files),
  };
}

function bodyOf(
  { message_ids }: TemplateJson,
  { ids, ...rest }: TemplateChange,
): BodyOf<"PATCH /templates/:id"> {
  return { ...rest, order: ids?.map((id) => message_ids.indexOf(id) + 1) };
}

export function useTemplate(id: number): {
  template: TemplateJson | undefined;
  error: unknown;
  isSaving: boolean;
  change(change: TemplateChange): void;
} {
  const { version, refresh, tell } = useApp();
  const { value: loaded, error } = useLoad(() => request("GET /templates/:id", { at: [id] }), [id, version]);
  const { current: line } = useRef<{ saved?: TemplateJson; waiting: TemplateChange[] }>({ waiting: [] });
  const [, redraw] = useState({});
  // While changes wait, they go on from the version that was on the screen. After them, their answer is the newest.
  const isAhead = line.waiting.length > 0 || (line.saved?.revision ?? 0) > (loaded?.revision ?? 0);
  const stored = isAhead ? line.saved : loaded;

  async function sendAll(first: TemplateJson): Promise<void> {
    line.saved = first;
    try {
      for (let [next] = line.waiting; next; [next] = line.waiting) {
        const { revision }: TemplateJson = line.saved;
        line.saved = await request("PATCH /templates/:id", {
          at: [id],
          body: bodyOf(line.saved, next),
          revision,
        });
        line.waiting.shift();
      }
      // This also takes away the Undo of an earlier change, which would seem to be for this one.
      tell({ text: "The template is saved.", warnings: line.saved.warnings });
    } catch (cause) {
      const later = line.waiting.splice(0).length - 1;
      const warnings = later > 0 ? [`The ${plural(later, "change")} after that one went unsaved too.`] : [];
      tell({ text: messageOf(cause), isFault: true, warnings });
    }
    refresh();
  }

  return {
    template: stored && line.waiting.reduce(applied, stored),
    error,
    isSaving: line.waiting.length > 0,
    change(change) {
      if (stored && line.waiting.push(change) === 1) void sendAll(stored);
      redraw({});
    },
  };
}
