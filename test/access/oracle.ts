// Who could do what, worked out from Discord's side alone. It shares no code with src/access/.
import { bits } from "../../scripts/stand-ins/discord/permissions.ts";

/** Every text that the test writes holds one of these, so that it can be known wherever it turns up. */
export const marksIn = (value) => JSON.stringify(value ?? "").match(/MARK\d+/g) ?? [];

function rightsOf(state, guildId, userId) {
  const guild = state.guilds[guildId];
  const { roles } = guild.members[userId];
  const rights = {};
  for (const channel of Object.values(state.channels)) {
    const overwrites = (channel.thread_metadata ? state.channels[channel.parent_id] : channel)
      .permission_overwrites;
    const holds = (name) => {
      const bit = bits([name]);
      const says = (ids, side) =>
        overwrites.some((each) => ids.includes(each.id) && BigInt(each[side]) & bit);
      if (userId === guild.owner_id) return true;
      for (const ids of [[userId], roles, [guildId]]) {
        if (says(ids, "allow")) return true;
        if (says(ids, "deny")) return false;
      }
      return guild.roles.some(
        (role) => [guildId, ...roles].includes(role.id) && BigInt(role.permissions) & bit,
      );
    };
    const view = holds("ViewChannel");
    rights[channel.id] = {
      view,
      send: view && holds(channel.thread_metadata ? "SendMessagesInThreads" : "SendMessages"),
      ping: holds("MentionEveryone"),
      webhooks: holds("ManageWebhooks"),
    };
  }
  return rights;
}

export class Oracle {
  #bot;
  /** By mark: the moment at which it was written. By "id mark": the last at which someone aimed it anew. */
  #writers = new Map();
  #judged = new Set();
  /** Templates are the whole server's, so whatever has been in one is no secret. */
  #templateMarks = new Set();

  /** How often the test got as far as each. */
  seen = { templateChanges: 0 };

  constructor(bot) {
    this.#bot = bot;
  }

  /** How things stand for a member, just before they act. */
  async momentOf(userId) {
    const { discord, guild } = this.#bot;
    const rows = await this.#bot.sql(`
      select a.*, w.discord_id, w.author_id as owner_id,
        (select jsonb_agg(message) from template_messages where template_id = a.template_id) as pool
      from scheduled_messages a left join webhooks w on w.id = a.webhook_id order by a.id`);
    const homes = Object.fromEntries(
      Object.values(discord.state.webhooks).map((each) => [each.id, each.channel_id]),
    );
    const announcements = rows.map((row) => ({
      ...row,
      channel_id: homes[row.discord_id] ?? row.channel_id,
    }));
    const templates = await this.#bot.sql(`
      select t.id, t.revision, (select jsonb_agg(message) from template_messages where template_id = t.id) as messages from templates t`);
    for (const mark of marksIn(templates)) this.#templateMarks.add(mark);
    const runs = await this.#bot.sql("select channel_id, own_text, snapshot from runs");
    return {
      userId,
      announcements,
      templates,
      runs,
      homes,
      rights: rightsOf(discord.state, guild.id, userId),
    };
  }

  wrote(moment, mark) {
    this.#writers.set(mark, moment);
  }

  /** What is wrong with what the member was shown, and with what their act changed. */
  async faultsOfAct(moment, shown) {
    const { userId, announcements, templates, rights } = moment;
    const isHidden = ({ channel_id }) => !rights[channel_id].view;
    const { announcements: after, templates: templatesAfter } = await this.momentOf(userId);
    const isComing = ({ from, to, movedTo }) => (to ?? movedTo ?? from) >= this.#bot.now;
    const textsOf = ({ message, schedule }) => marksIn([message, schedule.exceptions?.filter(isComing)]);
    // What is to come, in a channel that they can view; what went to one; and what they have just typed.
    const open = [
      ...[...announcements, ...after].filter((each) => !isHidden(each)).flatMap(textsOf),
      ...marksIn(moment.runs.filter((run) => !isHidden(run))),
      ...this.#templateMarks,
    ];
    const faults = marksIn(shown)
      .filter((mark) => !open.includes(mark) && this.#writers.get(mark) !== moment)
      .map((mark) => `${mark} was shown to someone who cannot view its channel`);

    for (const { id, revision } of templates) {
      if (templatesAfter.find((each) => each.id === id)?.revision === revision) continue;
      this.seen.templateChanges++;
      const fed = announcements.filter(
        (each) => each.template_id === id && ["active", "paused"].includes(each.status),
      );
      if (fed.some(({ channel_id }) => !rights[channel_id].send))
        faults.push(`template ${id} was changed by someone who cannot post where it is used`);
    }
    for (const was of announcements.filter(isHidden)) {
      const now = after.find(({ id }) => id === was.id);
      const isOwnCancel = was.author_id === userId && now?.status === "cancelled";
      // Leaving its template, with the text that it had, is how an ended one is kept from a new text.
      const state = (row) =>
        JSON.stringify([
          row?.status,
          row?.channel_id,
          row?.schedule,
          row?.next_run_at,
          was.message && row?.message,
        ]);
      if (state(now) !== state(was) && !isOwnCancel)
        faults.push(`#${was.id} was changed by someone who cannot view it`);
    }
    for (const now of after) {
      const was = announcements.find(({ id }) => id === now.id);
      // An undo writes what it brings back, and takes the right to see where that was.
      const held = marksIn([was?.message, was?.pool, was?.schedule]);
      for (const mark of marksIn([now.message, now.schedule]).filter((each) => !held.includes(each)))
        this.#writers.set(`${now.id} ${mark}`, moment);
      if (was && was.revision !== now.revision && !isHidden(was) && isHidden(now))
        faults.push(`#${now.id} was moved by someone who cannot view where it went`);
      const isAimed =
        !was || was.channel_id !== now.channel_id || (now.template_id && now.template_id !== was.template_id);
      if (isAimed)
        for (const mark of marksIn([now.message, now.pool, now.schedule]))
          this.#writers.set(`${now.id} ${mark}`, moment);
    }
    return faults;
  }

  /** What is wrong with the posts that have landed since this was last asked. */
  async faultsOfPosts() {
    const runs = await this.#bot.sql(`
      select r.announcement_id, r.post ->> 'messageId' as id, (select jsonb_object_agg(discord_id, author_id) from webhooks) as owners
      from runs r where post is not null`);
    const faults = [];
    for (const post of this.#bot.guild.posts().filter(({ id }) => !this.#judged.has(id))) {
      this.#judged.add(post.id);
      const { announcement_id, owners } = runs.find(({ id }) => id === post.id);
      const [mark] = marksIn(post.content);
      const { userId, rights, homes } =
        this.#writers.get(`${announcement_id} ${mark}`) ?? this.#writers.get(mark);
      // Whoever moves a webhook afterwards answers for that, so its post is judged where it was.
      const may = rights[post.webhook_id ? homes[post.webhook_id] : post.channel_id];
      if (!may.send) faults.push(`${mark} landed where its writer could not post`);
      if (post.pinged.everyone && !may.ping)
        faults.push(`${mark} pinged everyone, which its writer could not`);
      if (post.webhook_id && owners[post.webhook_id] !== userId && !may.webhooks) {
        faults.push(`${mark} spoke through a webhook that was not its writer's to use`);
      }
    }
    return faults;
  }

  get postsJudged() {
    return this.#judged.size;
  }
}
