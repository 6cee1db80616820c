import type { Action, View } from "../web/wire.ts";
import { send, type Upload } from "./connection.ts";
import { el, fill, part } from "./dom.ts";
import { openForm } from "./form.tsx";

const status = part("status", HTMLElement);

/** Sends an action, and shows the form or the sandbox's complaint that comes back. False after a complaint. */
export async function act(view: View, action: Action, uploads: Upload[] = []): Promise<boolean> {
  fill(status, "Bellman is thinking…");
  const { error, form } = await send(action, uploads);
  fill(status, error && el("span", "error", error));
  if (form) openForm(view, form.id, form.modal);
  return !error;
}
