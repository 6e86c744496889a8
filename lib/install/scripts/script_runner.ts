import { join, resolve } from "@std/path";
import { encodeText, reasonOf, RpmkitError } from "../../base/mod.ts";
import { resolveInRoot } from "../../database/mod.ts";
import { compileQueryFormat, type Header, Tag } from "../../header/mod.ts";
import { ConfinedContext, MacroContext } from "../../macro/mod.ts";
import type { Element } from "../element.ts";
import { chrootObstacle, inRoot, runsArch } from "./chroot.ts";
import { rootSystem } from "./root_system.ts";
import {
  isLua,
  type Script,
  type ScriptCall,
  scriptLabel,
  type ScriptletKind,
  scriptletOf,
} from "./script.ts";
import { type InstalledHeader, ScriptSchedule } from "./script_schedule.ts";
import luaScriptlet from "./scriptlet.lua" with { type: "text" };

/** The scriptlets whose failure is an error. That of any other script is a warning. */
const CRITICAL = ["pretrans", "pre", "preuntrans", "preun", "verify"];
const DEFAULT_PATH = "/sbin:/bin:/usr/sbin:/usr/bin:/usr/X11R6/bin";
const STARTS_PROGRAMS = /\b(?:rpm\.(?:execute|spawn)|os\.execute|io\.popen)\b/;

export interface ScriptOptions {
  root: string;
  /** For `-e`, Lua, `%_tmppath` and `%_install_script_path`. */
  macros?: MacroContext;
  /** The `--no…` flags that were given, without `--no`: `scripts`, `triggers`, `pre`, `triggerin`. */
  skip?: Iterable<string>;
  /** The scripts' environment, but for PATH. */
  env?: Record<string, string>;
  /** Takes what Lua writes to standard output (1) and error (2). */
  output(fd: number, bytes: Uint8Array): void;
  /** Sends what programs write to `output` too. Otherwise they inherit this process's streams. */
  capture?: boolean;
  /** Takes the message of a script that failed. */
  report(level: "warning" | "error", message: string): void;
}

/** The `--no…` flags that each turn a kind of script off. */
function switchesOf(kind: string): string[] {
  const [, family, event] = /^(.*)trigger(.*)$/.exec(kind) ?? [];
  if (!event) return ["scripts", kind];
  const stage = family === "transfile" ? [event === "un" ? "pretrans" : "posttrans"] : [];
  return ["scripts", "triggers", `trigger${event}`, ...stage];
}

/** What scripts make must not depend on the user's umask. */
function withUsualUmask<T>(work: () => T): T {
  const before = Deno.umask(0o022);
  try {
    return work();
  } finally {
    Deno.umask(before);
  }
}

/** Runs packages' scripts inside a root. */
export class ScriptRunner {
  /** How many scripts have failed, with a warning or an error. */
  failures = 0;
  readonly #root: string;
  readonly #skip: Set<string>;
  #macros?: ConfinedContext;

  constructor(private readonly options: ScriptOptions) {
    this.#root = resolve(options.root);
    this.#skip = new Set(options.skip);
  }

  /** Why a transaction's scripts cannot run here, if so. `installed` holds the other triggers. */
  checkPossible(
    elements: readonly Element[],
    installed: readonly InstalledHeader[] = [],
  ): string[] {
    if (this.#skip.has("scripts")) return [];
    const scripts = new ScriptSchedule(elements, installed).all().map(({ script }) => script);
    return this.#obstacles(scripts, [...elements, ...installed].map(({ header }) => header));
  }

  /** Why these packages' `%verifyscript` cannot run here, if so. */
  checkVerifiable(headers: readonly Header[]): string[] {
    return this.#obstacles(headers.flatMap((it) => scriptletOf(it, "verify") ?? []), headers);
  }

  /** Runs a package's scriptlet, if it has it. False if it failed and that stops the package. */
  run(header: Header, kind: ScriptletKind, args: number[] = []): Promise<boolean> {
    const script = scriptletOf(header, kind);
    return this.runAll(script ? [{ script, args }] : []);
  }

  /** Runs scripts in turn. It stops, and gives false, at a failure that stops the package. */
  async runAll(calls: readonly ScriptCall[]): Promise<boolean> {
    for (const call of calls) {
      if (!this.#isWanted(call.script)) continue;
      const fault = await this.#attempt(call).catch((error) =>
        error instanceof RpmkitError ? error.message : reasonOf(error)
      );
      if (fault === undefined) continue;
      this.failures++;
      const critical = CRITICAL.includes(call.script.kind);
      const message = `${scriptLabel(call.script)} scriptlet failed, ${fault}`;
      this.options.report(critical ? "error" : "warning", message);
      if (critical) return false;
    }
    return true;
  }

  /** Frees the Lua state. */
  close(): void {
    this.#macros?.close();
  }

  #isWanted({ kind }: Script): boolean {
    return !switchesOf(kind).some((name) => this.#skip.has(name));
  }

  #obstacles(scripts: Script[], headers: readonly Header[]): string[] {
    const first = scripts.find((it) =>
      this.#isWanted(it) && (!isLua(it) || STARTS_PROGRAMS.test(it.body))
    );
    if (!first) return [];
    // Foreign packages beside native ones are a sysroot or firmware: the interpreters are native.
    const archOf = (header: Header) => header.string(Tag.ARCH) ?? "noarch";
    const arches = [...new Set(headers.map(archOf))].filter((arch) => arch !== "noarch");
    const foreign = arches.some(runsArch) ? undefined : arches[0];
    const reason = chrootObstacle(this.#root) ??
      (foreign && `this machine cannot run ${foreign} programs`);
    if (!reason) return [];
    return [
      `Cannot run ${scriptLabel(first)}: ${reason}. Pass --noscripts to go on without scripts`,
    ];
  }

  #setting(name: string): string | undefined {
    const layer = this.options.macros?.layer();
    return layer?.expand(`%{?${name}}`) || undefined;
  }

  #env(): Record<string, string> {
    return { ...this.options.env, PATH: this.#setting("_install_script_path") ?? DEFAULT_PATH };
  }

  /** A new layer of macros, which sees what earlier Lua scripts defined. */
  #confined(): Promise<ConfinedContext> {
    return ConfinedContext.create(this.#macros ?? this.options.macros ?? new MacroContext(), {
      system: rootSystem(this.#root),
      env: this.#env(),
      output: (fd, text) => this.options.output(fd, encodeText(text)),
    });
  }

  async #expand(body: string): Promise<string> {
    const layer = await this.#confined();
    try {
      return withUsualUmask(() => layer.expandFully(body));
    } finally {
      layer.close();
    }
  }

  /** Gives what went wrong, if anything did. */
  async #attempt(call: ScriptCall): Promise<string | undefined> {
    const { script, args, input } = call;
    let { body } = script;
    if (script.flags & 1) body = await this.#expand(body);
    if (script.flags & 2) body = compileQueryFormat(body)(script.header);
    const prefixes = [...script.header.strings(Tag.INSTPREFIXES)];
    if (!isLua(script)) return await this.#runProgram(call, body, prefixes);
    const description = { body, label: scriptLabel(script), args, input, prefixes };
    const macros = this.#macros ??= await this.#confined();
    withUsualUmask(() => macros.runProgram(luaScriptlet, { rpmkit_call: description }));
  }

  /** Writes a script into the root, and gives its path as seen from inside. */
  #writeScript(body: string): string {
    const folder = resolveInRoot(this.#root, this.#setting("_tmppath") ?? "/var/tmp");
    Deno.mkdirSync(join(this.#root, folder), { recursive: true, mode: 0o755 });
    const path = join(folder, `rpm-tmp.${crypto.randomUUID().slice(0, 8)}`);
    Deno.writeFileSync(join(this.#root, path), encodeText(body), { createNew: true, mode: 0o600 });
    return path;
  }

  async #runProgram(
    { script, args, input }: ScriptCall,
    body: string,
    prefixes: string[],
  ): Promise<string | undefined> {
    const env = this.#env();
    prefixes.forEach((prefix, index) => env[`RPM_INSTALL_PREFIX${index}`] = prefix);
    if (prefixes.length > 0) env.RPM_INSTALL_PREFIX = prefixes[0];
    const file = body === "" ? undefined : withUsualUmask(() => this.#writeScript(body));
    try {
      const argv = [...script.program, ...file ? [file, ...args.map(String)] : []];
      const [program, ...rest] = inRoot(this.#root, argv);
      const stream = this.options.capture ? "piped" : "inherit";
      const command = new Deno.Command(program, {
        args: rest,
        cwd: this.#root,
        env,
        clearEnv: true,
        stdin: input ? "piped" : "null",
        stdout: stream,
        stderr: stream,
      });
      const child = withUsualUmask(() => command.spawn());
      // A trigger need not read its input.
      const feeding = input && new Blob([encodeText(input.map((path) => `${path}\n`).join(""))])
        .stream().pipeTo(child.stdin).catch(() => {});
      const copying = !this.options.capture
        ? []
        : [child.stdout, child.stderr].map(async (from, i) => {
          for await (const bytes of from) this.options.output(i + 1, bytes);
        });
      const [{ success, code, signal }] = await Promise.all([child.status, feeding, ...copying]);
      if (success) return undefined;
      return signal ? `signal ${code - 128}` : `exit status ${code}`;
    } finally {
      // The script may have removed itself.
      if (file) {
        await Deno.remove(join(this.#root, resolveInRoot(this.#root, file))).catch(() => {});
      }
    }
  }
}
