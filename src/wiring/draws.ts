import type { DrawLog } from "../access/context.ts";
import type { Instant } from "../base/instant.ts";

/** What `/random` has drawn in one server. It is kept in the server's object, since a write would wake Neon. */
export class Draws implements DrawLog {
  readonly #sql: SqlStorage;
  /** In memory only: an object keeps that for ten idle seconds, which is as long as a wait lasts. */
  readonly #waitsUntil = new Map<string, Instant>();

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  takeTurn(userId: string, now: Instant, waitMs: number): number {
    for (const [id, until] of this.#waitsUntil) if (until <= now) this.#waitsUntil.delete(id);
    const until = this.#waitsUntil.get(userId);
    if (until !== undefined) return until - now;
    this.#waitsUntil.set(userId, now + waitMs);
    return 0;
  }

  seen(templateId: number): number[] {
    this.#sql.exec("create table if not exists draws (template_id integer primary key, seen text not null)");
    const query = "select seen from draws where template_id = ?";
    const [row] = this.#sql.exec<{ seen: string }>(query, templateId);
    return row ? row.seen.split(",").map(Number) : [];
  }

  setSeen(templateId: number, seen: readonly number[]): void {
    this.#sql.exec("insert or replace into draws values (?, ?)", templateId, seen.join(","));
  }
}
