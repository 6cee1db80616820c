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
export function multipart(json: string, uploads: readonly Upload[]): { type: string; body: ReadableStream } {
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

  const { readable, writable } = new FixedLengthStream(pieces.reduce((length, { size }) => length + size, 0));
  // A piece that cannot be read aborts the body, and the request fails in its turn.
  pour(pieces, writable)
    .catch((error: unknown) => writable.abort(error))
    .catch(() => {});
  return { type: `multipart/form-data; boundary=${boundary}`, body: readable };
}

async function pour(pieces: readonly Bytes[], into: WritableStream): Promise<void> {
  for (const piece of pieces) await (await piece.stream()).pipeTo(into, { preventClose: true });
  await into.close();
}
