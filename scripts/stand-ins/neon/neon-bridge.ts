import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import * as v from "valibot";
import { serveOnLoopback } from "../../base/loopback.ts";

const Query = v.object({ query: v.string(), params: v.optional(v.array(v.unknown()), []) });
const Body = v.pipe(v.string(), v.parseJson(), v.union([Query, v.object({ queries: v.array(Query) })]));

export type NeonQuery = v.InferOutput<typeof Query>;

export interface NeonBridge {
  fetch(request: Request): Promise<Response>;
  /** The latest requests, oldest first, each as its queries. Set `length` to 0 to start afresh. */
  requests: NeonQuery[][];
  /** Stands around each request: skip `run` to fail it, drop its result to lose the reply, or wait. */
  intercept: ((queries: NeonQuery[], run: () => Promise<Response>) => Promise<Response>) | undefined;
  close(): Promise<void>;
}

const REQUESTS_KEPT = 1000;
const POOL = { max: 20, idleTimeoutMillis: 2000, allowExitOnIdle: true };
const RAW_TEXT = { getTypeParser: () => (text: string) => text };
const ISOLATION_LEVELS = new Map([
  ["ReadUncommitted", "read uncommitted"],
  ["RepeatableRead", "repeatable read"],
  ["Serializable", "serializable"],
]);

async function execute(client: pg.PoolClient, { query, params }: NeonQuery): Promise<object> {
  // Neon always uses the extended protocol, which refuses two statements in one query.
  const config = { text: query, values: params, rowMode: "array", types: RAW_TEXT, queryMode: "extended" };
  const { fields, rows, command, rowCount } = await client.query(config);
  return { fields, rows, command, rowCount, rowAsArray: true };
}

async function executeBatch(client: pg.PoolClient, queries: NeonQuery[], headers: Headers): Promise<object> {
  const level = ISOLATION_LEVELS.get(headers.get("Neon-Batch-Isolation-Level") ?? "") ?? "read committed";
  const access = headers.get("Neon-Batch-Read-Only") === "true" ? "read only" : "read write";
  await client.query(`begin isolation level ${level} ${access}`);
  try {
    const results = [];
    for (const query of queries) results.push(await execute(client, query));
    await client.query("commit");
    return { results };
  } catch (error) {
    await client.query("rollback");
    throw error;
  }
}

function failure(error: unknown): Response {
  if (!(error instanceof pg.DatabaseError)) return Response.json({ message: String(error) }, { status: 500 });
  return Response.json({ ...error, message: error.message }, { status: 400 });
}

/** Neon's HTTP protocol. Of a request's connection string only the database counts, never the host. */
function createNeonBridge(serverUrl: string): NeonBridge {
  const pools = new Map<string, pg.Pool>();

  async function respond(
    database: string,
    work: (client: pg.PoolClient) => Promise<object>,
  ): Promise<Response> {
    let pool = pools.get(database);
    if (!pool) {
      const url = Object.assign(new URL(serverUrl), { pathname: database });
      pool = new pg.Pool({ ...POOL, connectionString: url.href, ssl: false });
      // A lost connection fails the query that was using it; unheard, it would also end the process.
      pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
      pools.set(database, pool);
    }
    const client = await pool.connect();
    return Response.json(await work(client).finally(() => client.release()));
  }

  const bridge: NeonBridge = {
    requests: [],
    intercept: undefined,
    async fetch(request) {
      const target = URL.parse(request.headers.get("Neon-Connection-String") ?? "");
      const { success, output: body } = v.safeParse(Body, await request.text());
      if (!target || !success) {
        return Response.json({ message: "Expected a connection string and a query." }, { status: 400 });
      }
      const queries = "queries" in body ? body.queries : [body];
      if (bridge.requests.push(queries) > REQUESTS_KEPT) bridge.requests.shift();
      const run = (): Promise<Response> =>
        respond(target.pathname, (client) =>
          "queries" in body ? executeBatch(client, queries, request.headers) : execute(client, body),
        ).catch(failure);
      return bridge.intercept ? bridge.intercept(queries, run) : run();
    },
    async close() {
      const open = [...pools.values()];
      pools.clear();
      await Promise.all(open.map((pool) => pool.end()));
    },
  };
  return bridge;
}

/** The bridge on loopback. `endpoint` is the value for NEON_FETCH_ENDPOINT. */
export async function startNeonBridge(
  serverUrl: string,
  { latencyMs = 0 }: { latencyMs?: number } = {},
): Promise<NeonBridge & { endpoint: string }> {
  const bridge = createNeonBridge(serverUrl);
  const closePools = bridge.close;
  const server = await serveOnLoopback(async (request) => {
    if (latencyMs > 0) await sleep(latencyMs);
    return bridge.fetch(request);
  });
  // The same object, so that setting `intercept` on it takes effect.
  return Object.assign(bridge, {
    endpoint: `${server.origin}/sql`,
    close: () => server.close().then(closePools),
  });
}
