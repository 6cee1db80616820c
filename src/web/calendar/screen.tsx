import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { DAY_MS } from "../../base/instant.ts";
import { plural } from "../../base/text.ts";
import { type Day, isoDate } from "../../time/clock/calendar.ts";
import { useLoad, useSettled } from "../client/hooks.ts";
import { messageOf, request } from "../client/http.ts";
import { writePost } from "../editor/post-editor.tsx";
import { useApp } from "../shell/context.ts";
import { moment, today, type Wall, wallOf } from "../shell/format.ts";
import { Frame } from "../shell/frame.tsx";
import { type Go, PHONE, type Place } from "../shell/place.ts";
import { Transfer } from "../transfer/transfer.tsx";
import { Button, Empty, Note } from "../ui/controls.tsx";
import { Details, EventDetails } from "./details.tsx";
import {
  type Entry,
  eventEntries,
  filterOf,
  nameOf,
  type PostEntry,
  postEntries,
  repeats,
} from "./entries.ts";
import { Filters } from "./filters.tsx";
import { Grid } from "./grid.tsx";
import { DaySheet, List } from "./list.tsx";
import { MoveQuestion, move } from "./questions.tsx";
import { rangeOf } from "./range.ts";
import { SearchResults } from "./search.tsx";
import { pickOf, Selecting, SelectionBar, useSelection } from "./selection.tsx";
import { Toolbar } from "./toolbar.tsx";
import { Trouble } from "./trouble.tsx";

interface Props {
  place: Place;
  go: Go;
  onZone(mine: boolean): void;
}

export function CalendarScreen({ place, go, onZone }: Props): VNode {
  const app = useApp();
  const { server, zone, version, discordVersion, show, tell } = app;
  const { view, day = today(zone), hidden: unticked, search: typed } = place;
  const range = rangeOf(view, day);
  const search = useSettled(typed.trim());

  const query = { from: isoDate(range.first), to: isoDate(range.end - 1), timezone: zone };
  const inputs = [range.first, range.end, zone, version];
  const agenda = useLoad(
    () => request("GET /agenda", { query: { ...query, fold: true, others: false, pack: true } }),
    inputs,
  );
  // Apart from the posts, so that they need not wait for Discord.
  const events = useLoad(() => request("GET /events", { query }), [...inputs, discordVersion]);
  const {
    data: troubles = [],
    last_post_at,
    late = 0,
    late_since,
  } = useLoad(() => request("GET /trouble"), [version]).value ?? {};
  const [selection, select] = useSelection(unticked);
  const posts = useMemo(() => postEntries(app, agenda.value), [agenda.value, zone]);
  const held = events.value?.data.length ? events.value.data : undefined;
  const all = useMemo(
    () =>
      [...eventEntries(app, held), ...posts]
        .filter((each) => each.day >= range.first && each.day < range.end)
        .sort((a, b) => a.at - b.at),
    [posts, held, range.first, range.end],
  );
  const entries = useMemo(
    () => (unticked[0] ? all.filter((entry) => !unticked.includes(filterOf(entry))) : all),
    [all, unticked.join()],
  );

  const panelOf = ({ of, post }: PostEntry): VNode => <Details id={of.id} post={nameOf(post)} />;
  function open(entry: Entry): void {
    if (selection) selection.toggle([pickOf(entry) ?? []].flat());
    else show("event" in entry ? <EventDetails event={entry.event} /> : panelOf(entry));
  }
  function openDay(chosen: Day): void {
    if (selection) {
      selection.toggleDay(chosen, entries, false);
      return;
    }
    show(
      <DaySheet day={chosen} entries={entries.filter((entry) => entry.day === chosen)} onOpen={open}>
        {chosen >= today(zone) && (
          <Button look="primary" icon="plus" onClick={() => writePost(app, chosen)}>
            New post on this day
          </Button>
        )}
      </DaySheet>,
    );
  }
  function openSlot(chosen: Day, wall?: Wall): void {
    const isPast = (wall ?? (chosen + 1) * DAY_MS) <= wallOf(Date.now(), zone);
    // A phone's cells are too small to aim between the posts.
    const listsDay = wall === undefined && (isPast || PHONE.matches);
    if (listsDay && entries.some((entry) => entry.day === chosen)) openDay(chosen);
    else if (isPast) tell({ text: "That time has passed. Choose a later one.", isFault: true });
    else writePost(app, chosen, wall);
  }
  /** False if the entry is to go back where it was. */
  async function drop(entry: PostEntry, to: Wall): Promise<boolean> {
    try {
      const isSingle = !repeats(entry.of);
      if (isSingle) await move(app, entry, to);
      else show(<MoveQuestion entry={entry} to={to} latest={panelOf(entry)} />);
      return isSingle;
    } catch (error) {
      tell({ text: messageOf(error), isFault: true });
      return false;
    }
  }

  const isBlank = agenda.value?.open === 0 && all.length === 0;
  const nothing = (
    <Empty
      icon="calendar"
      title={isBlank ? "Nothing is planned yet" : "Nothing on these days"}
      text={
        view === "list"
          ? "Write a post, or bring your plan from a spreadsheet."
          : "Click a day to write a post, or drop a spreadsheet here."
      }
    >
      <Button look="primary" icon="plus" onClick={() => writePost(app)}>
        Write a post
      </Button>
      <Button icon="upload" onClick={() => show(<Transfer />)}>
        Import a file
      </Button>
    </Empty>
  );

  const isWell = late === 0 && server.problems.length === 0;
  return (
    <Selecting.Provider value={selection}>
      <Frame
        place={place}
        go={go}
        toolbar={
          <Toolbar
            view={view}
            day={day}
            range={range}
            go={go}
            search={typed}
            onZone={onZone}
            onSelect={selection?.end ?? select}
            isSelecting={Boolean(selection)}
          />
        }
        aside={
          <>
            <Filters
              agenda={agenda.value}
              entries={all}
              unticked={unticked}
              onChange={(hidden) => go({ hidden })}
            />
            {last_post_at !== undefined && (
              <p class="aside-note">
                Bellman {server.version}
                {isWell && " is well"}.{" "}
                {last_post_at ? `Last post: ${moment(last_post_at, zone)}.` : "No post yet."}
              </p>
            )}
          </>
        }
      >
        <Note
          kind="warning"
          text={
            late_since && !server.off
              ? `Late: ${plural(late, "post")}, since ${moment(late_since, zone)}.`
              : undefined
          }
        />
        <Trouble troubles={troubles} />
        {selection && <SelectionBar selection={selection} />}
        <Note text={agenda.error ? messageOf(agenda.error) : undefined}>
          <Button onClick={app.refresh}>Try again</Button>
        </Note>
        <Note
          kind="warning"
          text={events.error && !agenda.error ? "Discord's events could not be loaded." : undefined}
        />
        <div class="stage" aria-busy={agenda.loading}>
          {typed && search ? (
            <SearchResults key={search} text={search} go={go} />
          ) : view === "month" || view === "week" ? (
            <>
              <Grid
                view={view}
                day={day}
                range={range}
                entries={entries}
                onOpen={open}
                onDay={openDay}
                onSlot={openSlot}
                onDrop={drop}
              />
              {isBlank && <div class="invitation">{nothing}</div>}
            </>
          ) : entries.length > 0 ? (
            <List key={day} entries={entries} onOpen={open} />
          ) : (
            agenda.value && !agenda.loading && nothing
          )}
        </div>
      </Frame>
    </Selecting.Provider>
  );
}
