type Fields = Record<string, string | number | boolean | null | undefined>;

/** One JSON object a line, which Workers Logs indexes by field. Never pass secrets or users' text. */
export function log(event: string, fields: Fields = {}): void {
  console.log(JSON.stringify({ level: "info", event, ...fields }));
}

/**
 * Logs what kind of error it was and where, but never its message: Drizzle's holds every parameter of
 * the query, and Neon's can hold the connection string.
 */
export function logError(event: string, error: unknown, fields: Fields = {}): void {
  console.error(JSON.stringify({ level: "error", event, ...fields, error: outline(error) }));
}

/** Neon's driver gives the status only in its message. */
const HTTP_STATUS = /^Server error \(HTTP status (\d+)\)/;

function outline(error: unknown): object {
  if (!(error instanceof Error)) return { name: typeof error };
  const frames = error.stack
    ?.split(error.message)
    .at(-1)
    ?.match(/at .+:\d+:\d+\)?$/gm);
  return {
    name: error.name,
    status: "status" in error ? error.status : Number(HTTP_STATUS.exec(error.message)?.[1]) || undefined,
    code: "code" in error ? error.code : undefined,
    at: frames?.slice(0, 3),
    cause: error.cause === undefined ? undefined : outline(error.cause),
  };
}
