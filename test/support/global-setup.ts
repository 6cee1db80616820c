import { startPostgres } from "../../scripts/postgres/server.ts";

/** One Postgres for the whole run. Each test file makes its own database in it. */
export default async function setup(project) {
  const postgres = await startPostgres({});
  project.provide("postgresUrl", postgres.url);
  return postgres.stop;
}
