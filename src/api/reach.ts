// What a request can reach. A token has its own user's announcements, and a session all that its member can see.

import type { Context } from "../access/context.ts";
import { Refusal, unlessNotFound } from "../base/refusal.ts";
import { code } from "../base/text.ts";
import type { Announcement } from "../db/announcements/read.ts";
import type { RecordedRun } from "../db/runs/history.ts";
import type { Template } from "../db/templates.ts";
import { getAnnouncement, getRun } from "../features/announcements/find.ts";
import { loadFiles } from "../features/files/files.ts";
import { getTemplate } from "../features/templates/templates.ts";
import type { StoredFile } from "../message/message.ts";
import { HttpRefusal, Status } from "./errors.ts";
import { download, type Input } from "./route.ts";

export const IF_MATCH = {
  "If-Match": "The `revision` that was read. After anyone's later change, the answer is 412",
};

/** Undefined is anyone. */
export function authorInReach({ caller }: Context, { door }: Input): string | undefined {
  return door === "token" ? caller.userId : undefined;
}

/** One out of reach is not found, just as one that does not exist. */
export async function announcementFor(
  context: Context,
  input: Input,
  id = input.id(),
): Promise<Announcement> {
  const authorId = authorInReach(context, input);
  const announcement = await getAnnouncement(context, id).catch(unlessNotFound);
  if (!announcement || (authorId && announcement.authorId !== authorId)) {
    throw new Refusal(`${authorId ? "You have" : "There is"} no announcement #${id} in this server.`, {
      kind: "not-found",
    });
  }
  return asRead(input, announcement, `#${id}`);
}

export async function runFor(
  context: Context,
  input: Input,
): Promise<{ run: RecordedRun; announcement: Announcement }> {
  const found = await getRun(context, input.id()).catch(unlessNotFound);
  const authorId = authorInReach(context, input);
  if (!found || (authorId && found.announcement.authorId !== authorId))
    throw new Refusal(`No post has the id ${input.id()}.`, { kind: "not-found" });
  return { ...found, announcement: asRead(input, found.announcement, `#${found.announcement.id}`) };
}

export async function templateFor(context: Context, input: Input): Promise<Template> {
  const template = await getTemplate(context, input.id());
  return asRead(input, template, `Template ${code(template.name)}`);
}

export async function fileAmong(
  context: Context,
  { params }: Input,
  files: readonly StoredFile[],
): Promise<Response> {
  const wanted = files.filter(({ key }) => key === params.file).slice(0, 1);
  const [file] = (await loadFiles(context.files, wanted)) ?? [];
  if (!file) throw new Refusal("That file is not there, or is no longer stored.", { kind: "not-found" });
  return download(file.name, await file.data.stream());
}

function asRead<Row extends { revision: number }>({ headers }: Input, row: Row, name: string): Row {
  const expected = headers.get("if-match")?.replace(/^W\/|"/g, "") ?? "*";
  if (expected === "*" || expected === String(row.revision)) return row;
  throw new HttpRefusal(
    Status.overtaken,
    `${name} has been changed meanwhile, so this was not done. Look at it and try again.`,
  );
}
