const IV_BYTES = 12;

export function toHex(bytes: ArrayBuffer | Uint8Array): string {
  return Array.from(new Uint8Array(bytes), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function fromHex(hex: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
}

/** AES-256-GCM. The result is the hex of a random IV followed by the ciphertext. */
export async function encrypt(keyHex: string, text: string): Promise<string> {
  const iv = crypto.getRandomValues(new Uint8Array(IV_BYTES));
  const key = await crypto.subtle.importKey("raw", fromHex(keyHex), "AES-GCM", false, ["encrypt"]);
  const sealed = await crypto.subtle.encrypt({ name: "AES-GCM", iv }, key, new TextEncoder().encode(text));
  return toHex(iv) + toHex(sealed);
}

/** Undefined when the text was encrypted with another key. */
export async function decrypt(keyHex: string, sealedHex: string): Promise<string | undefined> {
  const bytes = fromHex(sealedHex);
  const key = await crypto.subtle.importKey("raw", fromHex(keyHex), "AES-GCM", false, ["decrypt"]);
  return crypto.subtle
    .decrypt({ name: "AES-GCM", iv: bytes.slice(0, IV_BYTES) }, key, bytes.slice(IV_BYTES))
    .then(
      (plain) => new TextDecoder().decode(plain),
      () => undefined,
    );
}

export async function sha256(data: string | ArrayBuffer): Promise<string> {
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  return toHex(await crypto.subtle.digest("SHA-256", bytes));
}

/** HMAC-SHA-256, as 64 hex digits. */
export async function sign(keyHex: string, text: string): Promise<string> {
  return toHex(await crypto.subtle.sign("HMAC", await signingKey(keyHex), new TextEncoder().encode(text)));
}

export async function isSigned(keyHex: string, text: string, signature: string): Promise<boolean> {
  const key = await signingKey(keyHex);
  return crypto.subtle.verify("HMAC", key, fromHex(signature), new TextEncoder().encode(text));
}

/** Derived, so that no key both encrypts and signs. */
async function signingKey(keyHex: string): ReturnType<typeof crypto.subtle.deriveKey> {
  const source = await crypto.subtle.importKey("raw", fromHex(keyHex), "HKDF", false, ["deriveKey"]);
  return crypto.subtle.deriveKey(
    { name: "HKDF", hash: "SHA-256", salt: new Uint8Array(), info: new TextEncoder().encode("signing") },
    source,
    { name: "HMAC", hash: "SHA-256" },
    false,
    ["sign", "verify"],
  );
}
