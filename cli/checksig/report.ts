import type { Check, Verification } from "../../lib/package/mod.ts";

/** `rpm -K`'s line: a kind of check is in capitals where one of them failed. */
export function summaryLine(file: string, { ok, checks }: Verification): string {
  const words = ["digest", "signature"].flatMap((kind) => {
    const own = checks.filter((check) => check.kind === kind);
    if (own.length === 0) return [];
    return own.every(({ status }) => status === "OK") ? `${kind}s` : `${kind.toUpperCase()}S`;
  });
  return `${file}: ${words.join(" ")} ${ok ? "OK" : "NOT OK"}\n`;
}

function checkLine({ name, status, keyId, fingerprint, expected, actual }: Check): string {
  const signer = fingerprint ? `, key fingerprint: ${fingerprint}` : keyId && `, key ID ${keyId}`;
  const values = actual ? ` (Expected ${expected} != ${actual})` : "";
  return `    ${name}${signer ?? ""}: ${status}${values}\n`;
}

/** `rpm -Kv`'s lines: one for each check. */
export function verboseLines(file: string, { checks }: Verification): string {
  return `${file}:\n${checks.map(checkLine).join("")}`;
}
