import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { plural } from "../../base/text.ts";
import { useLoad } from "../client/hooks.ts";
import { messageOf, request } from "../client/http.ts";
import { useApp } from "../shell/context.ts";
import { dayText } from "../shell/format.ts";
import { Button, Empty, Note } from "../ui/controls.tsx";
import { Details, STATUS_STANDINGS } from "./details.tsx";
import { Row } from "./list.tsx";
import { titleOf } from "./title.ts";

/** Announcements of any date and status, by their text or their number. */
export function SearchResults({ text }: { text: string }): VNode {
  const app = useApp();
  const { version, zone, show } = app;
  const [page, setPage] = useState(1);
  const { value, error } = useLoad(
    () => request("GET /scheduled", { query: { search: text, page } }),
    [text, page, version],
  );
  if (!value) return <Note text={error ? messageOf(error) : undefined} />;
  const { data, total, per_page } = value.messages;
  if (total === 0) {
    return (
      <Empty icon="search" title="Nothing found" text="No announcement has those words, or that number." />
    );
  }
  return (
    <div class="scroller">
      <section class="column day">
        <h2 aria-live="polite">{plural(total, "announcement")}</h2>
        <ul class="entries results">
          {data.map((each) => (
            <Row
              key={each.id}
              lead={each.upcoming[0] ? dayText(Date.parse(each.upcoming[0]), zone) : `#${each.id}`}
              title={titleOf(app, each)}
              channelId={each.channel_id}
              note={each.description}
              standing={STATUS_STANDINGS[each.status]}
              onClick={() => show(<Details id={each.id} />)}
            />
          ))}
        </ul>
        <div class="buttons">
          {page > 1 && <Button onClick={() => setPage(page - 1)}>Previous</Button>}
          {page * per_page < total && <Button onClick={() => setPage(page + 1)}>Next</Button>}
        </div>
      </section>
    </div>
  );
}
