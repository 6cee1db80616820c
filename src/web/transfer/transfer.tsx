import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { plural, sentence } from "../../base/text.ts";

import { ChannelTag } from "../calendar/list.tsx";
import { plainWords } from "../calendar/title.ts";
import { useTask } from "../client/hooks.ts";
import { request } from "../client/http.ts";
import type { ChoicesJson, ImportJson } from "../client/types.ts";
import { useApp } from "../shell/context.ts";
import { moment, zoneName } from "../shell/format.ts";
import { Button, Fault, Note, Said } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { chooseFiles, useDroppedFiles } from "../ui/drop.ts";
import { Icon } from "../ui/icon.tsx";
import { SheetChoices } from "./choices.tsx";
import { Exports } from "./exports.tsx";

function Findings({
  title,
  all,
  look,
}: {
  title: string;
  all: ImportJson["faults"];
  look?: string;
}): VNode | null {
  if (all.length === 0) return null;
  return (
    <section class={`findings ${look ?? ""}`}>
      <h3>{title}</h3>
      <ul>
        {all.map(({ label, text }) => (
          <li>
            <b>{label}</b>
            <span>
              <Said text={text} />
            </span>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Review({ preview }: { preview: ImportJson }): VNode {
  const app = useApp();
  const { announcements, others, faults, warnings, skipped, notes } = preview;
  return (
    <>
      <Findings title="Cannot be imported" all={faults} look="fault" />
      <Findings title="Check these" all={warnings} look="warning" />
      {announcements.length > 0 && (
        <section class="findings">
          <h3>
            {plural(announcements.length, "announcement")} <small>Times are in {zoneName(app.zone)}</small>
          </h3>
          <ul>
            {announcements.map(({ label, updates, channel_id, summary, repeat, next_send_at }) => (
              <li>
                <b>{label}</b>
                <span>
                  <span class="cut">{plainWords(app, summary)}</span>
                  <small>
                    <ChannelTag id={channel_id} />
                    {" · "}
                    {[
                      next_send_at ? moment(next_send_at, app.zone) : "Paused",
                      repeat && sentence(repeat).replaceAll("`", ""),
                      updates && `Updates #${updates}`,
                    ]
                      .filter(Boolean)
                      .join(" · ")}
                  </small>
                </span>
              </li>
            ))}
          </ul>
        </section>
      )}
      <Findings title="Also" all={others} />
      <Findings title="Skipped" all={skipped} />
      {notes.map((text) => (
        <Note kind="info" text={text} />
      ))}
    </>
  );
}

/** Nothing is stored until the preview is confirmed. */
export function Transfer({ dropped }: { dropped?: File | undefined }): VNode {
  const { zone, server, close, refresh, tell } = useApp();
  const task = useTask();
  const [state, setState] = useState<{ name: string; preview: ImportJson; choices: ChoicesJson }>();
  const at = [state?.preview.key ?? ""];

  const open = ([file]: File[]): Promise<void> =>
    task.run(async () => {
      if (!file) return;
      const body = zone === server.timezone ? {} : { timezone: zone };
      setState({
        name: file.name,
        preview: await request("POST /imports", { body, files: [file] }),
        choices: {},
      });
    });
  useDroppedFiles(open);
  useEffect(() => void (dropped && open([dropped])), []);

  if (!state) {
    return (
      <Dialog title="Import and export" look="wide">
        <div class="inside">
          <button
            type="button"
            class="dropzone"
            aria-busy={task.busy}
            onClick={() => chooseFiles(open, false)}
          >
            <Icon name="upload" />
            <strong>{task.busy ? "Reading…" : "Drop a file here, or choose one"}</strong>
            <small>
              A spreadsheet (.xlsx or CSV) of dates and messages, or a backup. You see a preview first.
            </small>
          </button>
          <Fault error={task.error} />
          <Exports />
        </div>
      </Dialog>
    );
  }

  const { name, preview, choices } = state;
  const { key, stamp, table, faults, announcements } = preview;
  const revise = (change: ChoicesJson): Promise<void> =>
    task.run(async () => {
      const body = { ...choices, ...change };
      setState({ name, choices: body, preview: await request("PUT /imports/:key", { at, body }) });
    });
  const confirm = (): Promise<void> =>
    task.run(async () => {
      const outcome = await request("POST /imports/:key/confirm", {
        at,
        body: { ...choices, stamp: stamp ?? "" },
      });
      if (!outcome.done) {
        setState({ name, choices, preview: outcome });
        throw new Error(
          "Things have changed since the preview, so nothing was imported yet. Look at it again.",
        );
      }
      refresh();
      close();
      tell({
        text: `Imported ${announcements.length > 0 ? plural(announcements.length, "announcement") : name}.`,
      });
    });

  return (
    <Dialog title={`Import ${name}`} look="wide" sticky>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold nothing else to focus */}
      <div class="inside" aria-busy={task.busy} tabIndex={0}>
        {table && key && (
          <SheetChoices
            table={table}
            hasUpdates={announcements.some(({ updates }) => updates)}
            choices={choices}
            onChange={revise}
          />
        )}
        <Note
          kind="info"
          text={
            !stamp && faults.length === 0 && !table?.missing.length
              ? "There is nothing new to import."
              : undefined
          }
        />
        <Review preview={preview} />
      </div>
      <footer>
        <Fault error={task.error} />
        <Button look="quiet" onClick={() => chooseFiles(open, false)}>
          Choose another file
        </Button>
        <Button look="primary" disabled={!stamp} aria-busy={task.busy} onClick={confirm}>
          {faults.length > 0 && stamp ? "Import the rest" : "Import"}
        </Button>
      </footer>
    </Dialog>
  );
}
