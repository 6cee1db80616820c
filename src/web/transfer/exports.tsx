import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useTask } from "../client/hooks.ts";
import { send } from "../client/http.ts";
import { Button, Fault, Note } from "../ui/controls.tsx";

const FORMATS = [
  ["json", "Backup", "Announcements, templates, files and settings"],
  ["csv", "Spreadsheet", "Edit it, and import it again to update them"],
  ["ical", "Calendar file", "The coming posts, for another calendar"],
] as const;

export function Exports(): VNode {
  const task = useTask();
  const [last, setLast] = useState<{ format: string; next: string | null; leftOut: string }>();

  async function download(format: string, part?: string): Promise<void> {
    const { headers, bytes } = await send("GET", "/export", { query: { format, part } });
    const header = (name: string): string => decodeURIComponent(headers.get(name) ?? "");
    const href = URL.createObjectURL(bytes);
    const name = header("content-disposition").split("''")[1];
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setLast({ format, next: headers.get("bellman-next-part"), leftOut: header("bellman-left-out") });
  }

  return (
    <section class="fields">
      <h3>Export</h3>
      <div class="formats" aria-busy={task.busy}>
        {FORMATS.map(([format, name, about]) => (
          <Button icon="download" onClick={() => task.run(() => download(format))}>
            <span>
              {name}
              <small>{about}</small>
            </span>
          </Button>
        ))}
      </div>
      <Fault error={task.error} />
      {last?.next && (
        <Note kind="warning" text="This comes in parts. Keep them all, and import them in order.">
          <Button
            look="primary"
            onClick={() => task.run(() => download(last.format, last.next ?? undefined))}
          >
            Download the next part
          </Button>
        </Note>
      )}
      <Note kind="info" text={last?.leftOut && `Left out: ${last.leftOut}.`} />
    </section>
  );
}
