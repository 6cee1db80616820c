import type { VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { plural } from "../../base/text.ts";
import { useLoad } from "../client/hooks.ts";
import { request } from "../client/http.ts";
import type { AnnouncementJson } from "../client/types.ts";
import { useApp } from "../shell/context.ts";
import { dayText } from "../shell/format.ts";
import type { Go } from "../shell/place.ts";
import { Button, Empty, Fault } from "../ui/controls.tsx";
import { Details, STATUS_STANDINGS } from "./details.tsx";
import { Row } from "./list.tsx";
import { ManyButtons } from "./many.tsx";
import { Selecting } from "./selection.tsx";
import { plainWords, titleOf } from "./title.ts";

/** It is shown by the text that has the words, and opens on the post that has that text. */
function Result({ of }: { of: AnnouncementJson }): VNode {
  const app = useApp();
  const selection = useContext(Selecting);
  const { found, upcoming, id } = of;
  const from = found?.at ?? undefined;
  const at =
    of.exceptions.find((each) => each.from === from)?.to ??
    from ??
    (found?.entry_id ? undefined : upcoming[0]);
  return (
    <Row
      lead={at ? dayText(Date.parse(at), app.zone) : `#${id}`}
      title={titleOf(app, of, { summary: found?.summary })}
      channelId={of.channel_id}
      note={of.description}
      standing={STATUS_STANDINGS[of.status]}
      isPicked={selection?.has({ id })}
      onClick={() =>
        selection
          ? selection.toggle([{ id }])
          : app.show(<Details id={id} post={from ? { from } : undefined} />)
      }
    />
  );
}

/** Announcements of any date and status, by their words or their number, and templates. */
export function SearchResults({ text, go }: { text: string; go: Go }): VNode {
  const app = useApp();
  const selection = useContext(Selecting);
  const [page, setPage] = useState(1);
  const { value, error } = useLoad(() => {
    const query = { search: text, page };
    return Promise.all([request("GET /scheduled", { query }), request("GET /templates", { query })]);
  }, [text, page, app.version]);
  if (!value) return <Fault error={error} />;
  const [{ messages }, templates] = value;
  const open = messages.data
    .filter(({ status }) => status === "pending" || status === "paused")
    .map(({ id }) => ({ id }));
  const most = Math.max(messages.total, templates.total);
  if (most === 0) {
    return <Empty icon="search" title="Nothing found" text="No announcement or template has those words." />;
  }
  return (
    <div class="scroller">
      <div class="column">
        <Fault error={error} />
        {messages.data.length > 0 && (
          <section class="day">
            <h2 aria-live="polite">{plural(messages.total, "announcement")}</h2>
            {open.length > 1 && !selection && (
              <fieldset class="buttons many">
                <legend>The {open.length} open ones on this page</legend>
                <ManyButtons picks={open} />
              </fieldset>
            )}
            <ul class="entries results">
              {messages.data.map((each) => (
                <Result key={each.id} of={each} />
              ))}
            </ul>
          </section>
        )}
        {templates.data.length > 0 && (
          <section class="day">
            <h2>{plural(templates.total, "template")}</h2>
            <ul class="entries results">
              {templates.data.map(({ id, name, found }) => (
                <Row
                  key={id}
                  lead="Template"
                  title={plainWords(app, found?.summary ?? name)}
                  note={name}
                  standing={{ look: "coming" }}
                  onClick={() => go({ view: "templates", templateId: id, search: "" })}
                />
              ))}
            </ul>
          </section>
        )}
        <div class="buttons">
          {page > 1 && <Button onClick={() => setPage(page - 1)}>Previous</Button>}
          {page * messages.per_page < most && <Button onClick={() => setPage(page + 1)}>Next</Button>}
        </div>
      </div>
    </div>
  );
}
