import { neon, neonConfig } from "@neondatabase/serverless";
import { drizzle, type NeonHttpDatabase } from "drizzle-orm/neon-http";
import { SECOND_MS } from "../base/instant.ts";

/** Long enough for Neon to wake. The driver has no timeout of its own. */
const TIMEOUT_MS = 10 * SECOND_MS;

export type Database = NeonHttpDatabase;

export interface DatabaseSettings {
  url: string;
  fetchEndpoint: string | undefined;
}

/** Awaited before each request leaves. */
type Admit = () => Promise<void>;

/** Opens nothing: each statement or batch is one HTTP request, and a batch is one transaction. */
export function connectDatabase({ url, fetchEndpoint }: DatabaseSettings, admit?: Admit): Database {
  if (fetchEndpoint) neonConfig.fetchEndpoint = fetchEndpoint;
  // The driver has one fetch function for all its clients, so a client's own hook travels in its options.
  neonConfig.fetchFunction = async (
    input: string,
    { admit, ...init }: RequestInit & { admit?: Admit },
  ): Promise<Response> => {
    await admit?.();
    return fetch(input, { ...init, signal: AbortSignal.timeout(TIMEOUT_MS) });
  };
  return drizzle(neon(url, { fetchOptions: { admit } }));
}
