// The buttons of an announcement, and of the one post of it that is shown.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { DAY_MS } from "../../base/instant.ts";
import type { Task } from "../client/hooks.ts";
import { request } from "../client/http.ts";
import type { OnePostJson } from "../client/types.ts";
import { draftAbout, newDraft } from "../drafts/store.ts";
import { mendPost } from "../editor/mend.tsx";
import { OwnTextEditor, textWork } from "../editor/own-text.tsx";
import { editPost, PostEditor } from "../editor/post-editor.tsx";
import { copyOf, postWork } from "../editor/post-work.ts";
import type { PreviewProps } from "../editor/preview.tsx";
import { TrialQuestion } from "../editor/trial.tsx";
import { useApp } from "../shell/context.ts";
import { moment } from "../shell/format.ts";
import { Button, Fault } from "../ui/controls.tsx";
import { Question } from "../ui/dialog.tsx";
import type { IconName } from "../ui/icon.tsx";
import { change, resume, sendAgain } from "./changes.ts";
import { canMove, type PostEntry, standingOf } from "./entries.ts";
import { MoveQuestion, PauseQuestion, SendQuestion } from "./questions.tsx";

/** As long as the API lets a cancelled one be resumed. */
const RESUMABLE_MS = 7 * DAY_MS;

/** Once its work is done the panel closes, unless that has opened something else or gives false. */
type Action = [label: string, icon: IconName, act: () => unknown];

interface Props {
  shown: OnePostJson;
  entry: PostEntry | undefined;
  preview: PreviewProps;
  /** The panel itself, to come back to. */
  panel: VNode;
  task: Task;
}

export function Actions({ shown, entry, preview, panel, task }: Props): VNode {
  const app = useApp();
  const { zone, show, close, refresh, tell } = app;
  const [isTesting, setTesting] = useState(false);
  const { announcement: of } = shown;
  const repeats = of.schedule_type === "recurring";
  const isOpen = of.status === "pending" || of.status === "paused";
  const isCancelled = of.status === "cancelled";
  const isUnsent = entry !== undefined && standingOf(entry).look === "trouble";

  function askToDelete(title: string, about: string, remove: () => Promise<unknown>, done: string): void {
    const act = (): Promise<void> =>
      remove()
        .finally(refresh)
        .then(() => tell({ text: done }));
    show(
      <Question title={title} answers={[{ label: "Delete", danger: true, act }]} latest={panel}>
        <p>{about}</p>
      </Question>,
    );
  }

  function ofPost(one: PostEntry): (Action | false)[] {
    const { at, status, run_id = 0, moved_from, content, message_url } = one.post;
    const from = moved_from ?? at;
    const isComing = status === "scheduled" && repeats;
    const isSkipped = status === "skipped" && one.at > Date.now();
    const isOut = message_url !== undefined;
    const back = isSkipped
      ? "That post is back."
      : `That post has its usual time${content === undefined ? "" : " and text"} again.`;
    return [
      canMove(one) && ["Move", "move", () => show(<MoveQuestion entry={one} to={one.wall} latest={panel} />)],
      isComing && [
        "Skip",
        "skip",
        () => change(app, of, "skip", `The post of ${moment(at, zone)} is skipped.`, { at }),
      ],
      isComing && [
        "Change its text",
        "edit",
        () =>
          show(<OwnTextEditor first={draftAbout("text", `${of.id}:${from}`, textWork(app, shown, from))} />),
      ],
      !isCancelled &&
        (isSkipped || (isComing && (moved_from ?? content) !== undefined)) && [
          "Put back",
          "undo",
          () => change(app, of, "restore", back, { at }),
        ],
      isUnsent && !isCancelled && ["Send again", "send", () => sendAgain(app, of, run_id)],
      isOut && !preview.message.poll && ["Edit the post", "edit", () => mendPost(app, shown)],
      isOut && [
        "Delete the post",
        "trash",
        () =>
          askToDelete(
            "Delete this post in Discord?",
            `This cannot be undone${preview.inForum ? ", and its replies go with it" : ""}. Its announcement stays as it is.`,
            () => request("DELETE /runs/:id/post", { at: [run_id] }),
            "The post is deleted.",
          ),
      ],
    ];
  }

  const pause = (): unknown =>
    repeats
      ? show(<PauseQuestion of={of} day={entry?.day ?? 0} latest={panel} />)
      : change(app, of, "pause", "Paused until someone resumes it.");
  const isResumable =
    of.status === "paused" || (isCancelled && Date.now() - Date.parse(of.updated_at) <= RESUMABLE_MS);
  const coming = entry?.post.count && !entry.post.run_id ? entry.post.at : undefined;
  const ofAll: (Action | false)[] = [
    // To edit a one-time announcement that is out would change nothing that anyone sees.
    !isCancelled && !postWork(app, of).isOut && ["Edit", "edit", () => editPost(app, of)],
    isResumable && ["Resume", "play", () => resume(app, of)],
    of.status === "pending" && ["Pause", "pause", pause],
    !of.template_gone && [
      "Duplicate",
      "copy",
      () => show(<PostEditor first={newDraft("post", copyOf(app, of))} />),
    ],
    !isCancelled &&
      !isUnsent &&
      entry?.post.status !== "pending" && [
        "Send now",
        "send",
        () => show(<SendQuestion of={of} at={coming} latest={panel} />),
      ],
    [
      "Send me a test",
      "flask",
      () => {
        setTesting(true);
        return false;
      },
    ],
    isOpen
      ? [
          repeats ? "Cancel all" : "Cancel post",
          "stop",
          () => change(app, of, "cancel", `#${of.id} is cancelled.`),
        ]
      : [
          "Delete",
          "trash",
          () =>
            askToDelete(
              "Delete it for good?",
              "Its history and its files go too, and this cannot be undone. Posts that are out stay in Discord.",
              () => request("DELETE /scheduled/:id", { at: [of.id], revision: of.revision }),
              `#${of.id} is deleted.`,
            ),
        ],
  ];

  const main = isUnsent ? "Send again" : entry?.post.message_url ? "Edit the post" : "Edit";
  const own = entry ? ofPost(entry) : [];
  const groups: [string, (Action | false)[]][] =
    repeats || entry?.post.message_url
      ? [
          ["This post", own],
          [repeats ? "The whole repeat" : "Its announcement", ofAll],
        ]
      : [["", [...ofAll.slice(0, 1), ...own, ...ofAll.slice(1)]]];
  return (
    <footer class="actions" aria-busy={task.busy}>
      <Fault error={task.error} />
      {groups.map(
        ([name, actions]) =>
          actions.some(Boolean) && (
            <fieldset key={name} class="buttons">
              {name && <legend>{name}</legend>}
              {actions
                .filter((each) => each !== false)
                .map(([label, icon, act]) => (
                  <Button
                    key={label}
                    icon={icon}
                    look={label === main ? "primary" : "plain"}
                    onClick={() => task.run(async () => (await act()) === false || close())}
                  >
                    {label}
                  </Button>
                ))}
            </fieldset>
          ),
      )}
      {isTesting && <TrialQuestion preview={preview} onClose={() => setTesting(false)} />}
    </footer>
  );
}
