// https://docs.discord.com/developers/reference#uploading-files

/** Workers' own: a request with this as its body has a Content-Length. */
declare const FixedLengthStream: new (length: number) => TransformStream<Uint8Array, Uint8Array>;

/** A Blob is one. Each call of `stream` starts from the first byte, so a request can be made again. */
export interface Bytes {
  size: number;
  type: string;
  stream(): ReadableStream | Promise<ReadableStream>;
}

export interface Upload {
  name: string;
  data: Bytes;
}

/** Streamed, because FormData would hold each file several times over, and a Worker has 128 MB. */
export async function multipart(
  json: string,
  uploads: readonly Upload[],
): Promise<{ type: string; body: ReadableStream }> {
  const boundary = crypto.randomUUID();
  const part = (disposition: string, data: Bytes): Bytes[] => [
    new Blob([
      `--${boundary}\r\nContent-Disposition: form-data; ${disposition}\r\n`,
      `Content-Type: ${data.type || "application/octet-stream"}\r\n\r\n`,
    ]),
    data,
    new Blob(["\r\n"]),
  ];
  const pieces = [
    ...part('name="payload_json"', new Blob([json], { type: "application/json" })),
    ...uploads.flatMap(({ name, data }, index) =>
      part(`name="files[${index}]"; filename="${name.replace(/["\\\r\n]/g, "_")}"`, data),
    ),
    new Blob([`--${boundary}--\r\n`]),
  ];

  // Opened before the request starts. A read from KV needs one of the six connections, and would wait for ever
  // behind six uploads that were each waiting for such a read.
  const streams: ReadableStream[] = [];
  for (const piece of pieces) streams.push(await piece.stream());

  const { readable, writable } = new FixedLengthStream(pieces.reduce((length, { size }) => length + size, 0));
  // A piece that cannot be read aborts the body, and the request fails in its turn.
  pour(streams, writable).catch((error: unknown) =>
    Promise.allSettled([writable.abort(error), ...streams.map((stream) => stream.cancel())]),
  );
  return { type: `multipart/form-data; boundary=${boundary}`, body: readable };
}

async function pour(streams: readonly ReadableStream[], into: WritableStream): Promise<void> {
  for (const stream of streams) await stream.pipeTo(into, { preventClose: true });
  await into.close();
}
