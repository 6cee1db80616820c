import { randomUUID } from "node:crypto";
import pg from "pg";
import { inject } from "vitest";
import { migrate } from "../../scripts/deploy/migrations.ts";
import { startNeonBridge } from "../../scripts/stand-ins/neon/neon-bridge.ts";

/** A migrated database of its own, behind the bridge that the real Neon driver talks to. */
export async function startDatabase() {
  const serverUrl = inject("postgresUrl");
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  const admin = new pg.Client(serverUrl);
  await admin.connect();
  await admin.query(`create database ${name}`).finally(() => admin.end());

  const url = Object.assign(new URL(serverUrl), { pathname: name }).href;
  const bridge = await startNeonBridge(serverUrl);
  await migrate({ databaseUrl: url, fetchEndpoint: bridge.endpoint });
  const pool = new pg.Pool({ connectionString: url });
  const sql = async (text, ...params) => (await pool.query(text, params)).rows;

  return {
    url,
    bridge,
    pool,
    sql,
    async empty() {
      // Quicker than truncate. The replica role lets the tables go in any order.
      await sql(`do $$ declare name text; begin
        set local session_replication_role = replica;
        for name in select tablename from pg_tables where schemaname = 'public' and tablename <> 'bellman_migrations'
          loop execute format('delete from %I', name); end loop;
        perform setval(oid, 1, false) from pg_class where relkind = 'S';
      end $$`);
      bridge.intercept = undefined;
      bridge.requests.length = 0;
    },
    /** Fails the requests whose SQL matches, before they run or, with `commit`, after. */
    fail({ matching = /./, times = Number.POSITIVE_INFINITY, commit = false } = {}) {
      let left = times;
      bridge.intercept = async (queries, run) => {
        if (!queries.some(({ query }) => matching.test(query)) || left-- <= 0) return run();
        if (commit) await run();
        return new Response("Service Unavailable", { status: 503 });
      };
    },
    /** Gives a function that puts the database back to how it is now, as a restore does. */
    async snapshot() {
      const tables = (await sql("select tablename from pg_tables where schemaname = 'public'")).map(
        (row) => row.tablename,
      );
      const columns = await sql(`select table_name as name, string_agg(quote_ident(column_name), ',') as list
        from information_schema.columns where table_schema = 'public' and is_generated = 'NEVER' group by 1`);
      const [saved] =
        await sql(`select ${tables.map((name) => `(select coalesce(jsonb_agg(t), '[]')::text from ${name} t) as ${name}`)},
        (select jsonb_object_agg(sequencename, last_value)::text from pg_sequences) as ids`);
      const filling = columns.map(
        ({ name, list }) => `delete from ${name}; insert into ${name} (${list}) overriding system value
        select ${list} from jsonb_populate_recordset(null::${name}, ${pg.escapeLiteral(saved[name])});`,
      );
      return () =>
        sql(`do $restore$ begin set local session_replication_role = replica; lock table timeline; ${filling.join("")}
        perform setval(key::regclass, coalesce(value::bigint, 1), value is not null) from jsonb_each_text(${pg.escapeLiteral(saved.ids)}); end $restore$`);
    },
    recover() {
      bridge.intercept = undefined;
    },
    close: () => Promise.all([pool.end(), bridge.close()]),
  };
}
