import type { ComponentChildren, VNode } from "preact";
import { summarize } from "../../message/summary.ts";
import { messageOf } from "../client/http.ts";
import { draftOf, newDraft } from "../editor/draft.ts";
import { forgetDrafts, keptPosts } from "../editor/kept.ts";
import { PostEditor, writePost } from "../editor/post-editor.tsx";
import { Transfer } from "../transfer/transfer.tsx";
import { Button, IconButton, Note } from "../ui/controls.tsx";
import { Icon, type IconName } from "../ui/icon.tsx";
import { useApp } from "./context.ts";
import { firstView, type Go, type Place } from "./place.ts";
import { signOut } from "./session.ts";

const NAME_CHARACTERS = 20;

interface Props {
  place: Place;
  go: Go;
  toolbar: ComponentChildren;
  /** Goes in the sidebar, below the links. */
  aside?: ComponentChildren;
  children: ComponentChildren;
}

function NavItem(props: { icon: IconName; text: string; current?: boolean; onClick(): void }): VNode {
  return (
    <button
      type="button"
      aria-current={props.current ? "page" : undefined}
      onClick={({ currentTarget }) => {
        currentTarget.closest<HTMLElement>(":popover-open")?.hidePopover();
        props.onClick();
      }}
    >
      <Icon name={props.icon} />
      {props.text}
    </button>
  );
}

/** The sidebar and the toolbar around a screen. On a phone the sidebar is a popover. */
export function Frame({ place, go, toolbar, aside, children }: Props): VNode {
  const app = useApp();
  const { server, show, tell } = app;
  const inTemplates = place.view === "templates";

  async function leave(): Promise<void> {
    try {
      await signOut();
      forgetDrafts(server);
    } catch (error) {
      tell({ text: messageOf(error), isFault: true });
    }
  }

  return (
    <div class="frame">
      <aside id="sidebar" popover="auto" aria-label="Menu">
        <div class="brand">
          <img src="bell.svg" alt="" width="32" height="32" />
          <div>
            <strong>{server.name}</strong>
            <small>Bellman</small>
          </div>
        </div>
        <Button look="primary" icon="plus" aria-keyshortcuts="n" onClick={() => writePost(app)}>
          New post
        </Button>
        <nav>
          <NavItem
            icon="calendar"
            text="Calendar"
            current={!inTemplates}
            onClick={() => go({ view: firstView() })}
          />
          <NavItem
            icon="stack"
            text="Templates"
            current={inTemplates}
            onClick={() => go({ view: "templates" })}
          />
          <NavItem icon="upload" text="Import and export" onClick={() => show(<Transfer />)} />
          {keptPosts(server).map((draft) => (
            <NavItem
              icon="edit"
              text={
                draft.of
                  ? `Unsaved changes to #${draft.of.id}`
                  : `Unsaved: ${summarize(draft.written.message, NAME_CHARACTERS) || "a new post"}`
              }
              onClick={() =>
                show(
                  <PostEditor
                    first={draft.of ? draftOf(app, draft.of) : { ...newDraft(app), source: draft.source }}
                  />,
                )
              }
            />
          ))}
        </nav>
        <div class="sections">{aside}</div>
        <div class="me">
          <span class="initial" aria-hidden="true">
            {[...server.user.name][0]}
          </span>
          <span class="cut">{server.user.name}</span>
          <IconButton icon="signOut" label="Sign out" onClick={leave} />
        </div>
      </aside>
      <main>
        <header class="toolbar">
          <span class="phone-only">
            <IconButton icon="menu" label="Menu" popovertarget="sidebar" />
          </span>
          {toolbar}
        </header>
        <Note kind="warning" text={server.off} />
        {children}
        {!inTemplates && (
          <button type="button" class="fab phone-only" aria-label="New post" onClick={() => writePost(app)}>
            <Icon name="plus" />
          </button>
        )}
      </main>
    </div>
  );
}
