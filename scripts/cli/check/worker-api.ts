import * as v from "valibot";
import { SECOND_MS } from "../../../src/base/instant.ts";
import { messageOf } from "../../base/errors.ts";

const TIMEOUT_MS = 30 * SECOND_MS;
const Failure = v.object({ message: v.string() });

/** A request to the deployed Worker's HTTP API. */
export type WorkerApi = (
  method: string,
  path: string,
  form?: { body: FormData; key: string },
) => Promise<unknown>;

/** The Worker read the request, and did nothing. */
export class WorkerRefusal extends Error {}

export function connectWorker(workerUrl: string, token: string): WorkerApi {
  // A header that fetch refuses is quoted in its error.
  if (!/^bellman_\w+$/.test(token)) throw new Error("That is not an API token. One starts with bellman_.");
  return async (method, path, form) => {
    const response = await fetch(new URL(path, workerUrl), {
      method,
      headers: { authorization: `Bearer ${token}`, ...(form && { "idempotency-key": form.key }) },
      body: form?.body,
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch((error: unknown) => {
      throw new Error(`The Worker could not be reached (${messageOf(error)}).`);
    });
    const json: unknown = await response.json().catch(() => undefined);
    if (response.ok) return json;
    const said = `The Worker answered ${response.status}${v.is(Failure, json) ? `: ${json.message}` : "."}`;
    throw response.status < 500 ? new WorkerRefusal(said) : new Error(said);
  };
}
