// The buttons of an announcement, and of the one post of it that was clicked.

import type { VNode } from "preact";
import { DAY_MS } from "../../base/instant.ts";
import { type Message, textMessage } from "../../message/message.ts";
import { useTask } from "../client/hooks.ts";
import { request } from "../client/http.ts";
import type { AnnouncementJson } from "../client/types.ts";
import { copyOf, draftOf } from "../editor/draft.ts";
import { OwnTextEditor } from "../editor/own-text.tsx";
import { PostEditor } from "../editor/post-editor.tsx";
import { channelName, useApp } from "../shell/context.ts";
import { moment } from "../shell/format.ts";
import { Button, Note } from "../ui/controls.tsx";
import { Question } from "../ui/dialog.tsx";
import type { IconName } from "../ui/icon.tsx";
import { change, sendNow } from "./changes.ts";
import { canMove, type PostEntry, standingOf } from "./entries.ts";
import { MoveQuestion, PauseQuestion } from "./questions.tsx";

/** It opens a dialog, or does its work and closes this one. */
type Action = [label: string, icon: IconName, act: VNode | (() => Promise<unknown>)];

interface Props {
  of: AnnouncementJson;
  entry: PostEntry | undefined;
  /** As that post has it. */
  message: Message;
}

export function Actions({ of, entry, message }: Props): VNode {
  const app = useApp();
  const { server, zone, show } = app;
  const task = useTask();
  const repeats = of.schedule_type === "recurring";
  const isOpen = of.status === "pending" || of.status === "paused";

  function ofPost(shown: PostEntry): (Action | false)[] {
    const { at, status, run_id, moved_from, content, folded } = shown.post;
    const when = moment(at, zone);
    const isComing = status === "scheduled" && !folded;
    const isChanged =
      status === "skipped" ? shown.at > Date.now() : isComing && (moved_from || content !== undefined);
    return [
      canMove(shown) && ["Move", "move", <MoveQuestion entry={shown} to={shown.wall} />],
      isComing &&
        repeats && ["Skip", "skip", () => change(app, of, "skip", `The post of ${when} is skipped.`, { at })],
      isComing &&
        repeats && [
          "Change its text",
          "edit",
          <OwnTextEditor
            of={of}
            entry={shown}
            message={of.template ? textMessage(content ?? "") : message}
          />,
        ],
      Boolean(isChanged) &&
        of.status !== "cancelled" && [
          "Put back",
          "undo",
          () =>
            change(
              app,
              of,
              "restore",
              status === "skipped" ? "That post is back." : "That post is as the others again.",
              { at },
            ),
        ],
      standingOf(shown).look === "trouble" && ["Send again", "send", () => sendNow(app, "runs", run_id ?? 0)],
    ];
  }

  const confirmSend = (
    <Question
      title="Send it now?"
      answers={[{ label: "Send now", act: () => sendNow(app, "scheduled", of.id) }]}
    >
      <p>
        {repeats ? "The message of the next post in line" : "It"} goes to {channelName(server, of.channel_id)}{" "}
        at once, with its pings.
        {isOpen && " This is an extra post: the scheduled ones still go out."}
      </p>
    </Question>
  );
  async function remove(): Promise<void> {
    await request("DELETE /scheduled/:id", { at: [of.id] });
    app.refresh();
    app.tell({ text: `#${of.id} is deleted.` });
  }
  const confirmDelete = (
    <Question title="Delete it for good?" answers={[{ label: "Delete", danger: true, act: remove }]}>
      <p>Its history and its files go too, and this cannot be undone. Posts that are out stay in Discord.</p>
    </Question>
  );
  const isCancelled = of.status === "cancelled";

  const pause = repeats ? (
    <PauseQuestion of={of} day={Math.floor((entry?.wall ?? 0) / DAY_MS)} />
  ) : (
    () => change(app, of, "pause", "Paused until someone resumes it.")
  );
  const ofAll: (Action | false)[] = [
    !isCancelled && ["Edit", "edit", <PostEditor first={draftOf(app, of)} />],
    (of.status === "paused" || isCancelled) && [
      "Resume",
      "play",
      () => change(app, of, "resume", "Resumed."),
    ],
    of.status === "pending" && ["Pause", "pause", pause],
    !of.template_gone && ["Duplicate", "copy", <PostEditor first={copyOf(app, of)} />],
    !isCancelled && ["Send now", "send", confirmSend],
    isOpen
      ? [
          repeats ? "Cancel all" : "Cancel post",
          "stop",
          () => change(app, of, "cancel", `#${of.id} is cancelled.`),
        ]
      : ["Delete", "trash", confirmDelete],
  ];

  const own = entry ? ofPost(entry) : [];
  const groups: [string, (Action | false)[]][] = repeats
    ? [
        ["This post", own],
        ["The whole repeat", ofAll],
      ]
    : [["", [...ofAll.slice(0, 1), ...own, ...ofAll.slice(1)]]];
  return (
    <footer class="actions">
      <Note text={task.error} />
      {groups.map(
        ([name, actions]) =>
          actions.some(Boolean) && (
            <fieldset class="buttons">
              {name && <legend>{name}</legend>}
              {actions
                .filter((each) => each !== false)
                .map(([label, icon, act]) => (
                  <Button
                    key={label}
                    icon={icon}
                    look={label === "Edit" ? "primary" : "plain"}
                    onClick={() =>
                      typeof act === "function" ? task.run(() => act().then(() => show())) : show(act)
                    }
                  >
                    {label}
                  </Button>
                ))}
            </fieldset>
          ),
      )}
    </footer>
  );
}
