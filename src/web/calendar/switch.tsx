// Stopping all of a server's posts, and starting them again.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { plural } from "../../base/text.ts";
import { useLoad } from "../client/hooks.ts";
import { request } from "../client/http.ts";
import { channelName, useApp } from "../shell/context.ts";
import { moment } from "../shell/format.ts";
import { Check } from "../ui/controls.tsx";
import { Question } from "../ui/dialog.tsx";
import { plainWords } from "./title.ts";

/** Stands for all that are in channels which the member cannot see. */
const HIDDEN = 0;

export function OffQuestion(): VNode {
  const { look, tell } = useApp();
  async function act(): Promise<void> {
    await request("POST /server/off").finally(look);
    tell({ text: "Announcements are off." });
  }
  return (
    <Question title="Stop all posts?" answers={[{ label: "Switch off", danger: true, act }]}>
      <p>
        Nothing is posted until you switch them on again, and you then choose what becomes of those that fell
        due. Everything can still be edited and scheduled.
      </p>
    </Question>
  );
}

export function OnQuestion(): VNode {
  const app = useApp();
  const { value, error } = useLoad(() => request("GET /server/overdue"), []);
  const [unticked, setUnticked] = useState<number[]>([]);
  const { stamp, posts = [], hidden = 0 } = value ?? {};
  const all = [...posts.map(({ announcement_id }) => announcement_id), ...(hidden > 0 ? [HIDDEN] : [])];
  const ticked = all.filter((id) => !unticked.includes(id));

  async function switchOn(ids: number[]): Promise<void> {
    const body = { stamp, post: ids.filter((id) => id !== HIDDEN), post_hidden: ids.includes(HIDDEN) };
    await request("POST /server/on", { body }).finally(app.look);
    app.tell({
      text: `Announcements are on.${ids.length < all.length ? " What was left out shows as missed, and can still be sent." : ""}`,
    });
  }
  const tick = (id: number, text: string, hint?: string): VNode => (
    <Check
      key={id}
      checked={ticked.includes(id)}
      onChange={(isOn) => setUnticked(isOn ? unticked.filter((each) => each !== id) : [...unticked, id])}
    >
      {text}
      <small>{hint}</small>
    </Check>
  );
  const post = {
    label: unticked.length > 0 ? "Post the ticked" : "Post them",
    disabled: ticked.length === 0,
    act: () => switchOn(ticked),
  };
  const none = {
    label: all.length > 0 ? "Leave them out" : "Switch on",
    disabled: !value,
    act: () => switchOn([]),
  };
  return (
    <Question
      title="Switch announcements on?"
      answers={all.length > 0 ? [post, none] : [none]}
      error={error}
      latest={<OnQuestion />}
    >
      {value && (
        <p>
          {all.length > 0
            ? `${plural(posts.length + hidden, "post")} fell due meanwhile. Of a repeat, that is only its latest.`
            : "Nothing fell due meanwhile."}
        </p>
      )}
      <div class="ticks">
        {posts.map(({ announcement_id, channel_id, at, summary, pings_everyone }) =>
          tick(
            announcement_id,
            plainWords(app, summary),
            [
              channelName(app.server, channel_id),
              at && moment(at, app.zone),
              pings_everyone && "pings everyone",
            ]
              .filter(Boolean)
              .join(" · "),
          ),
        )}
        {hidden > 0 && tick(HIDDEN, `${plural(hidden, "post")} in channels that you cannot see`)}
      </div>
    </Question>
  );
}
