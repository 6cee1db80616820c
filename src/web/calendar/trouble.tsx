import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../client/http.ts";
import type { TroubleJson } from "../client/types.ts";
import { channelName, ownKey, useApp } from "../shell/context.ts";
import { moment } from "../shell/format.ts";
import { PHONE } from "../shell/place.ts";
import { keep, recall } from "../shell/storage.ts";
import { Button, IconButton, Said } from "../ui/controls.tsx";
import { Icon } from "../ui/icon.tsx";
import { resume, sendAgain } from "./changes.ts";
import { Details } from "./details.tsx";
import { entryOf, entryTitle, nameOf } from "./entries.ts";
import { titleOf } from "./title.ts";

const SHOWN_AT_FIRST = PHONE.matches ? 1 : 2;
const HEADLINES: Record<TroubleJson["kind"], string> = {
  failed: "failed to post",
  unconfirmed: "may not have been posted",
  paused: "is paused after a fault",
};

function keyOf({ announcement, run_id }: TroubleJson): string {
  return `${announcement.id}:${run_id ?? `paused:${announcement.revision}`}`;
}

/** What needs a moderator, each with its remedy. */
export function Trouble({ troubles }: { troubles: TroubleJson[] }): VNode | null {
  const app = useApp();
  const { server, zone, show, tell } = app;
  const [dismissed, setDismissed] = useState(recall<string[]>(ownKey(server, "dismissed")) ?? []);
  const [showsAll, setShowsAll] = useState(false);
  const all = troubles.filter((each) => !dismissed.includes(keyOf(each)));
  if (all.length === 0) return null;

  function dismiss(trouble: TroubleJson): void {
    const keys = troubles.map(keyOf).filter((key) => dismissed.includes(key) || key === keyOf(trouble));
    keep(ownKey(server, "dismissed"), keys);
    setDismissed(keys);
  }
  function mend({ announcement, run_id }: TroubleJson): Promise<void> {
    const work = run_id === null ? resume(app, announcement) : sendAgain(app, announcement, run_id);
    return work.catch((error: unknown) => tell({ text: messageOf(error), isFault: true }));
  }

  return (
    <section class="troubles" aria-label="Trouble">
      {all.slice(0, showsAll ? undefined : SHOWN_AT_FIRST).map((trouble) => {
        const { kind, announcement, at, reason, post } = trouble;
        return (
          <div key={keyOf(trouble)} class="problem">
            <Icon name="alert" />
            <p>
              <button
                type="button"
                class="link"
                onClick={() => show(<Details id={announcement.id} post={post && nameOf(post)} />)}
              >
                {post ? entryTitle(app, entryOf(app, announcement, post)) : titleOf(app, announcement)}
              </button>{" "}
              {HEADLINES[kind]} in {channelName(server, post?.channel_id ?? announcement.channel_id)}
              {at && `, ${moment(at, zone)}`}.
              <small>
                <Said text={reason ?? ""} />
              </small>
            </p>
            <Button icon={kind === "paused" ? "play" : "send"} onClick={() => mend(trouble)}>
              {kind === "paused" ? "Resume" : "Send again"}
            </Button>
            <IconButton icon="close" label="Dismiss" onClick={() => dismiss(trouble)} />
          </div>
        );
      })}
      {all.length > SHOWN_AT_FIRST && (
        <button type="button" class="link" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? "Show fewer" : `Show ${all.length - SHOWN_AT_FIRST} more`}
        </button>
      )}
    </section>
  );
}
