/** Whether an argument names a URL that `openUrl` reads, rather than a path. */
export function isUrl(text: string): boolean {
  return /^(https?|ftp|file):\/\//i.test(text);
}

/** A URL fit for a message: without its user and password, even if it is malformed. */
export function redactUrl(text: string): string {
  // In a malformed URL, a password may hold the very characters that should end the host.
  const login = URL.canParse(text) ? /^([^/]*\/\/)[^/?#]*@/ : /^([^/]*\/\/|).*@/s;
  return text.replace(login, "$1").replace(/\p{Cc}/gu, encodeURIComponent);
}

/** Undoes percent-encoding, giving one character for each byte. A stray `%` stays. */
export function percentDecode(text: string): string {
  return text.replace(/%([0-9a-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
}

/** The host as sockets take it: an IPv6 address has no brackets. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, "");
}

/** The URL's port, or its scheme's. */
export function portOf(url: URL): number {
  return Number(url.port || { "https:": 443, "ftp:": 21 }[url.protocol] || 80);
}
