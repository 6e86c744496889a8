import { type Diagnostic, type Place, readText, RpmkitError, statIfExists } from "../base/mod.ts";

const UPLOAD = "INSTALL_DIRECTORY CLEAN_OLD_FILES";
const SERVER = "HOST PORT USER PASSWORD TLS CA_FILE";
const NAMES: Record<string, string> = {
  BUILD: "COMMAND RESULT_DIRECTORY SIGN NODEPS",
  LOCAL: `${UPLOAD} POST_COMMAND`,
  FTP: `${UPLOAD} ${SERVER}`,
  SCP: `${UPLOAD} POST_COMMAND HOST PORT USER CONNECTION_DIR IDENTITY_FILE CONFIG_FILE OPTIONS`,
  MAIL: `${SERVER} FROM TO SUBJECT`,
};
const MASK = "********";

function isKnown(name: string): boolean {
  if (name === "QUIET" || /^(LOCAL|FTP|SCP)_INSTALL_DIRECTORY_[A-Z0-9_]+$/.test(name)) return true;
  const [, task, rest] = /^([A-Z]+)_(.*)$/.exec(name) ?? [];
  return NAMES[task]?.split(" ").includes(rest) ?? false;
}

/** Where settings come from. Each of these wins over those before it. */
export interface ConfigSources {
  /** Files that may be absent. */
  defaults?: string[];
  files?: string[];
  /** `NAME=VALUE` words. */
  assignments?: string[];
}

/** The settings of `publish`. No message quotes a line, as it may hold a password. */
export class PublishConfig {
  readonly diagnostics: Diagnostic[] = [];
  readonly #values = new Map<string, string>();

  constructor({ defaults = [], files = [], assignments = [] }: ConfigSources) {
    for (const file of [...defaults.filter((path) => statIfExists(path)), ...files]) {
      readText(file).split(/\r?\n/).forEach((text, at) => {
        if (!/^\s*(#|$)/.test(text)) this.#assign(text.trim(), { file, line: at + 1 });
      });
    }
    for (const text of assignments) this.#assign(text, { file: "-w" });
  }

  #assign(text: string, place: Place): void {
    const [, given, value] = /^(\w+)\s*=\s*(.*)$/s.exec(text) ?? [];
    if (!given) throw new RpmkitError("Expected NAME=value", { place });
    const name = given.replace("_TARGET_DIR", "_INSTALL_DIRECTORY");
    if (isKnown(name)) this.#values.set(name, value.replace(/^(["'])((?:(?!\1).)*)\1$/s, "$2"));
    else this.diagnostics.push({ level: "warning", message: `Unknown setting ${given}`, place });
  }

  /** The value as written. An empty one counts as unset. */
  text(name: string): string | undefined {
    return this.#values.get(name) || undefined;
  }

  flag(name: string): boolean {
    return this.text(name) === "1";
  }

  list(name: string): string[] {
    return (this.text(name) ?? "").split(",").map((item) => item.trim()).filter(Boolean);
  }

  /** The folder for an architecture. Its own setting decides, even when empty. */
  folder(prefix: string, arch: string): string | undefined {
    const plain = `${prefix}_INSTALL_DIRECTORY`;
    const own = `${plain}_${arch.toUpperCase()}`;
    return this.text(this.#values.has(own) ? own : plain);
  }

  /** Every setting in order of name, with secrets masked. */
  dump(): Record<string, string> {
    const shown = (name: string, value: string): string =>
      value && name.endsWith("_PASSWORD") ? MASK : value;
    return Object.fromEntries(
      [...this.#values.keys()].sort().map((name) => [name, shown(name, this.#values.get(name)!)]),
    );
  }

  /** A message without the passwords, which a server may have echoed. */
  redact(message: string): string {
    const secrets = [this.text("FTP_PASSWORD"), this.text("MAIL_PASSWORD")];
    return secrets.reduce<string>((text, it) => it ? text.replaceAll(it, MASK) : text, message);
  }
}
