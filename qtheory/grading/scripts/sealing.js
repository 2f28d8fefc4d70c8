// Open the page that sealing.py sealed under a student's ID.

const BLOCK_BYTES = 64;

const bytesOf = (text) => new TextEncoder().encode(text);

const forgiving = (id) =>
  id.normalize("NFKC").replace(/\s/g, "").replace(/^#+/, "").toUpperCase().toLowerCase();

/** The student's page; undefined if nobody has this ID, and null if two students might. */
export async function unseal(sealed, typed) {
  // An ID copied from an email or a web page can bring invisible characters with it.
  const id = typed.replace(/\p{Cf}/gu, "");
  const exact = await openWith(sealed, `exact:${id.normalize("NFC").trim()}`);
  return exact ?? openWith(sealed, `loose:${forgiving(id)}`);
}

async function openWith({ salt, iterations, pages }, password) {
  const { subtle } = crypto;
  const key = await subtle.deriveKey(
    { name: "PBKDF2", hash: "SHA-256", salt: bytesOf(salt), iterations },
    await subtle.importKey("raw", bytesOf(password), "PBKDF2", false, ["deriveKey"]),
    { name: "HMAC", hash: "SHA-512", length: 256 },
    false,
    ["sign"],
  );
  const block = async (name) => new Uint8Array(await subtle.sign("HMAC", key, bytesOf(name)));
  const page = pages[btoa(String.fromCharCode(...(await block("tag")).slice(0, 12)))];
  if (page === undefined) return undefined;
  const hidden = Uint8Array.from(atob(page), (character) => character.charCodeAt(0));
  const length = Math.ceil(hidden.length / BLOCK_BYTES);
  const stream = await Promise.all(Array.from({ length }, (_, n) => block(String(n))));
  const plain = hidden.map(
    (byte, n) => byte ^ stream[Math.floor(n / BLOCK_BYTES)][n % BLOCK_BYTES],
  );
  return JSON.parse(new TextDecoder().decode(plain));
}
