export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  // fetch says only "fetch failed", and keeps the reason in its cause.
  return error.message === "fetch failed" && error.cause
    ? messageOf(error.cause) || error.message
    : error.message;
}
