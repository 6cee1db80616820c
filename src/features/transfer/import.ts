import type { Context } from "../../access/context.ts";
import { decode } from "../../base/decode.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import { insertImport } from "../../db/transfer.ts";
import type { IncomingFile } from "../servers/files.ts";
import { scheduling } from "../servers/wake.ts";
import { MAX_TEMPLATES } from "../templates/template-checks.ts";
import { readBackup } from "./backup-read.ts";
import { type Contents, MAX_FILE_BYTES, MAX_FILE_MIB } from "./contents.ts";
import { readCsv } from "./csv.ts";
import { type Review, review } from "./review.ts";
import { discardPreview, keepPreview, loadPreview } from "./staging.ts";

/** Stores no announcement. There is a `key` to confirm with if the file is sound and holds something new. */
export async function previewImport(
  context: Context,
  file: IncomingFile,
  zone: string,
): Promise<Review & { key?: string }> {
  const contents = await readFile(context, file, zone);
  const outcome = await review(context, contents);
  const { accepted, templates, faults } = outcome;
  if (faults.length > 0 || accepted.length + templates.length === 0) return outcome;

  const rows = accepted.map(({ entry }) => entry);
  const approved = { ...contents, rows, passed: [], notes: [] };
  return {
    ...outcome,
    key: await keepPreview(context, { contents: approved, newTemplates: templates.length }),
  };
}

/** Checks the previewed rows again, as rights may have changed, and stores all of them or none. */
export async function confirmImport(context: Context, key: string): Promise<Review> {
  const { contents, newTemplates } = await loadPreview(context, key);
  const outcome = await review(context, contents);
  const { accepted, templates, faults } = outcome;
  if (faults.length === 0 && accepted.length + templates.length > 0) {
    const isStored = templates.length === newTemplates && (await store(context, outcome));
    if (!isStored) {
      throw new Refusal(
        "The server's announcements or templates have changed since the preview, so nothing was imported. Run `/announce import` again.",
        { kind: "conflict" },
      );
    }
  }
  await discardPreview(context, key);
  return outcome;
}

async function readFile(context: Context, file: IncomingFile, zone: string): Promise<Contents> {
  if (file.size > MAX_FILE_BYTES) {
    throw new Refusal(
      `${code(file.name)} is over ${MAX_FILE_MIB} MiB, the most that one import takes. Split it.`,
    );
  }
  const { text, notes } = decode(new Uint8Array(await (await file.read()).arrayBuffer()));
  if (text.trim() === "") throw new Refusal(`${code(file.name)} is empty.`);
  // A CSV file's title can begin with a bracket too.
  const contents =
    /^\s*(?:\{\s*["}]|\[\s*[{"\]])/.test(text) || /\.json$/i.test(file.name)
      ? readBackup(text, context)
      : readCsv(text, { now: context.now, zone });
  return { ...contents, notes: [...notes, ...contents.notes] };
}

function store(context: Context, { accepted, templates }: Review): Promise<boolean> {
  const { db, caller, now, policy } = context;
  const insertion = { guildId: caller.guildId, authorId: caller.userId, now, limit: policy.maxActive };
  const rows = accepted.map(({ row, fresh }) => ({
    ...row,
    templateIndex: fresh && templates.indexOf(fresh),
  }));
  return scheduling(context, () =>
    insertImport(db, { ...insertion, templateLimit: MAX_TEMPLATES }, templates, rows),
  );
}
