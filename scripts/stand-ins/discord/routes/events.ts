/** https://discord.com/developers/docs/resources/guild-scheduled-event */
import * as spec from "discord-api-spec/zod";
import { Hono } from "hono";
import { ApiError } from "../errors.ts";
import { canSee, changeEvent, createEvent, deleteEvent } from "../events/changes.ts";
import { eventOf, eventsOf, isOpen } from "../events/lifecycle.ts";
import { type ApiEvent, type EventBody, EventKind, type ScheduledEvent } from "../events/protocol.ts";
import { byId, type Member } from "../protocol.ts";
import { conform, page, pageSize, readBody } from "../rules/body.ts";
import { wireMember } from "../wire.ts";
import type { World } from "../world.ts";

const INTERESTED = 1;

export function eventRoutes(world: World): Hono {
  const app = new Hono().basePath("/guilds/:guild/scheduled-events");

  function visible({ guild, event: id }: { guild: string; event: string }): ScheduledEvent {
    const event = eventOf(world, world.botGuild(guild).id, id);
    if (!canSee(world, event, world.botId)) throw new ApiError("missingAccess");
    return event;
  }

  function interestedIn({ guild_id, interested }: ScheduledEvent): Member[] {
    return interested.flatMap((id) => world.guild(guild_id).members[id] ?? []);
  }

  function wireEvent(event: ScheduledEvent, withUserCount?: string): ApiEvent {
    const { interested: _interested, ...wire } = event;
    const creator = world.guild(event.guild_id).members[event.creator_id]?.user;
    return { ...wire, creator, ...(isTrue(withUserCount) && { user_count: interestedIn(event).length }) };
  }

  app.get("/", (c) => {
    const events = eventsOf(world, world.botGuild(c.req.param("guild")).id);
    const shown = events.filter((event) => isOpen(event) && canSee(world, event, world.botId));
    return c.json(shown.map((event) => wireEvent(event, c.req.query("with_user_count"))));
  });

  app.post("/", async (c) => {
    const { json } = await readBody(c.req.raw);
    const body = conform(schemasFor(json, EventKind.external).create, json);
    return c.json(wireEvent(createEvent(world, world.botGuild(c.req.param("guild")).id, world.botId, body)));
  });

  app.get("/:event", (c) => c.json(wireEvent(visible(c.req.param()), c.req.query("with_user_count"))));

  app.patch("/:event", async (c) => {
    const { json } = await readBody(c.req.raw);
    const event = visible(c.req.param());
    changeEvent(world, event, world.botId, conform(schemasFor(json, event.entity_type).patch, json));
    return c.json(wireEvent(event));
  });

  app.delete("/:event", (c) => {
    deleteEvent(world, visible(c.req.param()), world.botId);
    return c.body(null, 204);
  });

  app.get("/:event/users", (c) => {
    const event = visible(c.req.param());
    const members = interestedIn(event)
      .map((member) => ({ id: member.user.id, member }))
      .sort(byId);
    return c.json(
      page(members, c.req.query(), pageSize(c.req.query("limit"), 100, 100)).map(({ id, member }) => ({
        guild_scheduled_event_id: event.id,
        user_id: id,
        user: member.user,
        response: INTERESTED,
        ...(isTrue(c.req.query("with_member")) && { member: wireMember(member) }),
      })),
    );
  });

  app.get("/:event/users/counts", (c) =>
    c.json({
      guild_scheduled_event_count: interestedIn(visible(c.req.param())).length,
      guild_scheduled_event_exception_counts: {},
    }),
  );

  return app;
}

/** The schemas of the kind of event that a body asks for, or else of the kind that it already is. */
function schemasFor(json: unknown, currentKind: number): Record<"create" | "patch", spec.Schema<EventBody>> {
  const asked = json instanceof Object && "entity_type" in json ? json.entity_type : undefined;
  switch (asked ?? currentKind) {
    case EventKind.stage:
      return {
        create: spec.StageScheduledEventCreateRequestSchema,
        patch: spec.StageScheduledEventPatchRequestPartialSchema,
      };
    case EventKind.voice:
      return {
        create: spec.VoiceScheduledEventCreateRequestSchema,
        patch: spec.VoiceScheduledEventPatchRequestPartialSchema,
      };
    default:
      return {
        create: spec.ExternalScheduledEventCreateRequestSchema,
        patch: spec.ExternalScheduledEventPatchRequestPartialSchema,
      };
  }
}

function isTrue(query: string | undefined): boolean {
  return ["true", "True", "1"].includes(query ?? "");
}
