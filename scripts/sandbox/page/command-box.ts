import type { Choice } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
import { act } from "./act.ts";
import { send, type Upload } from "./connection.ts";
import { el, fill, part } from "./dom.ts";
import { SuggestionList } from "./suggestion-list.ts";
import { suggest } from "./suggestions.ts";
import { followNewest } from "./timeline.tsx";

/** Where one types a command or a message, and attaches files to it. */
export class CommandBox {
  readonly #box = part("box", HTMLTextAreaElement);
  readonly #list = new SuggestionList(this.#box, ({ line }) => this.#type(line));
  #place: { view: View; channelId: string } | undefined;
  #files: File[] = [];
  #wantsFile = false;
  #lastLine = "";

  constructor() {
    const picker = part("picker", HTMLInputElement);
    part("attach", HTMLButtonElement).onclick = () => picker.click();
    picker.onchange = () => {
      const added = [...(picker.files ?? [])];
      picker.value = "";
      this.#attach([...this.#files, ...added]);
      this.#type(this.#wantsFile && added[0] ? `${this.#box.value}${added[0].name} ` : this.#box.value);
    };
    this.#box.oninput = () => this.#suggest();
    this.#box.onblur = () => this.#list.close();
    this.#box.onkeydown = (event) => {
      if (!event.shiftKey && !event.isComposing && this.#press(event.key)) event.preventDefault();
    };
  }

  moveTo(view: View, channelId: string): void {
    this.#place = { view, channelId };
  }

  /** Sends a line as if it had been typed. False if the sandbox refused it. */
  async enter(line: string, files: File[] = []): Promise<boolean> {
    if (!this.#place) return false;
    const { view, channelId } = this.#place;
    const uploads = files.map((file): Upload => ["files", file]);
    this.#lastLine = line;
    followNewest();
    return act(view, { kind: line.startsWith("/") ? "run" : "say", channelId, line }, uploads);
  }

  #press(key: string): boolean {
    if (this.#list.press(key)) return true;
    if (key === "Enter") void this.#submit();
    else if (key === "ArrowUp" && !this.#box.value) this.#type(this.#lastLine);
    else return false;
    return true;
  }

  async #submit(): Promise<void> {
    const [line, files] = [this.#box.value.trim(), this.#files];
    if (!line && files.length === 0) return;
    this.#type("");
    this.#attach([]);
    if ((await this.enter(line, files)) || this.#box.value) return;
    this.#box.value = line;
    this.#attach(files);
  }

  #type(line: string): void {
    this.#box.value = line;
    this.#box.focus();
    void this.#suggest();
  }

  #attach(files: File[]): void {
    this.#files = files;
    const chips = files.map((file) => {
      const onclick = (): void => this.#attach(files.filter((each) => each !== file));
      return el("button", { className: "tag", title: "Remove", onclick }, `${file.name} ✕`);
    });
    fill(part("attached", HTMLElement), ...chips);
  }

  async #suggest(): Promise<void> {
    if (!this.#place) return;
    const { view, channelId } = this.#place;
    const { value, selectionEnd } = this.#box;
    const ask = async (line: string): Promise<Choice[]> => {
      this.#list.freeze();
      return (await send({ kind: "autocomplete", channelId, line })).choices ?? [];
    };
    // Suggestions complete the end of the line, so they would undo an edit in its middle.
    const found = await suggest(view, selectionEnd === value.length ? value : "", ask);
    if (this.#box.value !== value || document.activeElement !== this.#box) return;
    this.#wantsFile = found.wantsFile ?? false;
    this.#list.show(found);
  }
}
