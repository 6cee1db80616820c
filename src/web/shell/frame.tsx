import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { plural } from "../../base/text.ts";
import { ManyQuestion } from "../calendar/many.tsx";
import { OffQuestion, OnQuestion } from "../calendar/switch.tsx";
import { messageOf } from "../client/http.ts";
import { useDrafts } from "../drafts/store.ts";
import { Unsaved } from "../drafts/unsaved.tsx";
import { writePost } from "../editor/post-editor.tsx";
import { Transfer } from "../transfer/transfer.tsx";
import { Button, IconButton, Note } from "../ui/controls.tsx";
import { Question } from "../ui/dialog.tsx";
import { Icon, type IconName } from "../ui/icon.tsx";
import { useApp } from "./context.ts";
import { useBack } from "./history.ts";
import { firstView, type Go, type Place } from "./place.ts";
import { signOut } from "./session.ts";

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
  const drafts = useDrafts();
  const sidebar = useRef<HTMLElement>(null);
  const [isMenuOpen, setMenuOpen] = useState(false);
  useBack(() => sidebar.current?.hidePopover(), isMenuOpen);

  function leave(): void {
    if (drafts.length === 0)
      return void signOut().catch((error: unknown) => tell({ text: messageOf(error), isFault: true }));
    show(
      <Question
        title="Sign out?"
        answers={[{ label: "Sign out and forget them", danger: true, act: signOut }]}
      >
        <p>You have {plural(drafts.length, "unsaved draft")}, which this browser will then forget.</p>
      </Question>,
    );
  }

  return (
    <div class="frame">
      <aside
        ref={sidebar}
        id="sidebar"
        popover="auto"
        aria-label="Menu"
        onToggle={({ newState }) => setMenuOpen(newState === "open")}
      >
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
            onClick={() => go({ view: firstView(), templateId: undefined })}
          />
          <NavItem
            icon="stack"
            text="Templates"
            current={inTemplates}
            onClick={() => go({ view: "templates", search: "" })}
          />
          <NavItem icon="upload" text="Import and export" onClick={() => show(<Transfer />)} />
          <NavItem icon="pause" text="Take a break" onClick={() => show(<ManyQuestion action="pause" />)} />
          {server.may_switch && !server.off && (
            <NavItem icon="stop" text="Stop all posts" onClick={() => show(<OffQuestion />)} />
          )}
        </nav>
        <div class="sections">
          <Unsaved />
          {aside}
        </div>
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
            <IconButton
              icon="menu"
              label="Menu"
              popovertarget="sidebar"
              data-marked={drafts.length > 0 || undefined}
            />
          </span>
          {toolbar}
        </header>
        <Note kind="warning" text={server.may_switch ? server.off?.replace(/ An admin .*/, "") : server.off}>
          {server.may_switch && <Button onClick={() => show(<OnQuestion />)}>Switch on</Button>}
        </Note>
        <Note
          text={server.problems[0] && `Bellman is not well. For its maintainer: ${server.problems.join(" ")}`}
        />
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
