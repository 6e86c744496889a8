import { join } from "@std/path";
import {
  decodeBytes,
  encodeText,
  quoteWord,
  reasonOf,
  RpmkitError,
  statIfExists,
} from "../../base/mod.ts";
import { Tag } from "../../header/mod.ts";
import type { BuildStep, EvaluatedSpec } from "../../spec/mod.ts";
import { newestChangelogDay } from "../assemble/build_settings.ts";
import { type BuildFolders, removeTree } from "./build_folders.ts";
import { isStock } from "./build_macros.ts";
import type { BuildOptions } from "./build_options.ts";
import { writeTools } from "./write_tools.ts";

/** How long an interrupted script has to end before it is killed. */
export const STOP_GRACE_MS = 2000;

const VARIABLES = {
  RPM_SOURCE_DIR: "%{_sourcedir}",
  RPM_BUILD_DIR: "%{builddir}",
  RPM_BUILD_ROOT: "%{buildroot}",
  RPM_SPECPARTS_DIR: "%{specpartsdir}",
  RPM_OPT_FLAGS: "%{?optflags}",
  RPM_LD_FLAGS: "%{?build_ldflags}",
  RPM_ARCH: "%{_arch}",
  RPM_OS: "%{_os}",
  RPM_BUILD_NCPUS: "%{_smp_build_ncpus}",
  RPM_DOC_DIR: "%{_docdir}",
  LANG: "C.UTF-8",
};
const COMPILING: BuildStep[] = ["conf", "build", "install", "check"];

/** The start of the newest changelog entry's day, where the macros make it SOURCE_DATE_EPOCH. */
function changelogEpoch({ macros, source }: EvaluatedSpec): string | undefined {
  if (!Number(macros.expand("%{?source_date_epoch_from_changelog}"))) return undefined;
  return newestChangelogDay(source)?.toString();
}

/** Runs a spec's sections, each as a script in a shell of its own. */
export class ScriptRunner implements Disposable {
  #folder?: string;
  /** Set once a script has failed, so that it can be read and run again. */
  #keep = false;
  readonly #started = Math.floor(Date.now() / 1000);

  constructor(
    private readonly spec: EvaluatedSpec,
    private readonly specPath: string,
    private readonly folders: BuildFolders,
    private readonly options: BuildOptions,
  ) {}

  #tools(): string {
    if (this.#folder) return this.#folder;
    const { macros } = this.spec;
    const dir = isStock(macros, "_tmppath") ? undefined : macros.expand("%{_tmppath}");
    if (dir) Deno.mkdirSync(dir, { recursive: true });
    this.#folder = Deno.realPathSync(Deno.makeTempDirSync({ dir, prefix: "rpm-tmp." }));
    writeTools(this.#folder);
    return this.#folder;
  }

  /** Specs are written for systems whose `/bin/sh` is bash, so bash stands in where it is not. */
  #shell(): string[] {
    const { macros } = this.spec;
    const shell = macros.expand("%{_buildshell}").trim();
    const bash = shell === "/bin/sh" && statIfExists("/bin/bash");
    return [...bash ? ["/bin/bash", "--posix"] : shell.split(/\s+/), "-e"];
  }

  #text(step: BuildStep): string {
    const { macros, source, scripts } = this.spec;
    const { top, work } = this.folders;
    const epoch = macros.policy.env.SOURCE_DATE_EPOCH || changelogEpoch(this.spec);
    const variables = {
      ...Object.fromEntries(Object.entries(VARIABLES).map(([k, v]) => [k, macros.expand(v)])),
      RPM_PACKAGE_NAME: source.string(Tag.NAME)!,
      RPM_PACKAGE_VERSION: source.string(Tag.VERSION)!,
      RPM_PACKAGE_RELEASE: source.string(Tag.RELEASE)!,
      RPM_BUILD_TIME: String(this.#started),
      RPMKIT: join(this.#tools(), "rpmkit"),
      RPMKIT_TOOLS: this.#tools(),
      ...epoch ? { SOURCE_DATE_EPOCH: epoch } : {},
    };
    const pkgconfig = macros.expand(":%{_libdir}/pkgconfig:%{_datadir}/pkgconfig");
    const flags = COMPILING.includes(step) && macros.isDefined("_auto_set_build_flags");
    return [
      ...Object.entries(variables).map(([name, value]) => `export ${name}=${quoteWord(value)}`),
      `export PKG_CONFIG_PATH="$PKG_CONFIG_PATH"${quoteWord(pkgconfig)}`,
      "unset CDPATH DISPLAY",
      "umask 022",
      flags ? macros.expand("%{set_build_flags}") : "",
      "set -x",
      `cd ${quoteWord(step === "prep" ? top : work)}`,
      ...scripts[step]!.map(({ text }) => text),
      // A last line such as `[ -f x ] && rm x` must not decide the status.
      "\nexit 0\n",
    ].join("\n");
  }

  /** Runs a section, if the spec has it. With `capture`, gives what it printed. */
  async run(step: BuildStep, capture = false): Promise<string> {
    const { signal, report, output } = this.options;
    if (!this.spec.scripts[step]) return "";
    signal?.throwIfAborted();
    const script = join(this.#tools(), `${step}.sh`);
    Deno.writeFileSync(script, encodeText(this.#text(step)));
    const [shell, ...args] = [...this.#shell(), script];
    report?.({ level: "info", message: `Executing(%${step}): ${shell} ${args.join(" ")}` });
    const failure = (what: string): RpmkitError => {
      this.#keep = true;
      const line = this.spec.sections.find(({ name }) => name === step)?.line;
      const place = { file: this.specPath, line };
      return new RpmkitError(`%${step} ${what}. Its script is ${script}`, { place });
    };
    let child: Deno.ChildProcess;
    try {
      child = new Deno.Command(shell, {
        args,
        clearEnv: true,
        env: this.spec.macros.policy.env,
        // In a process group of its own, so that all it starts can be stopped together.
        detached: true,
        stdin: "null",
        stdout: capture || output ? "piped" : "inherit",
        stderr: output ? "piped" : "inherit",
      }).spawn();
    } catch (error) {
      throw failure(`cannot start ${shell}: ${reasonOf(error)}`);
    }
    const stop = (how: Deno.Signal): void => {
      try {
        Deno.kill(-child.pid, how);
      } catch {
        // They have all ended.
      }
    };
    let timer: ReturnType<typeof setTimeout> | undefined;
    const interrupt = (): void => {
      stop("SIGTERM");
      timer = setTimeout(() => stop("SIGKILL"), STOP_GRACE_MS);
    };
    signal?.addEventListener("abort", interrupt);
    const pass = async (stream: ReadableStream<Uint8Array>): Promise<void> => {
      for await (const bytes of stream) output!(bytes);
    };
    const [status, printed] = await Promise.all([
      // What the script left running would go on changing files under the next section.
      child.status.finally(() => stop(signal?.aborted ? "SIGKILL" : "SIGTERM")),
      capture ? new Response(child.stdout).bytes() : output && pass(child.stdout),
      output && pass(child.stderr),
    ]).finally(() => {
      signal?.removeEventListener("abort", interrupt);
      clearTimeout(timer);
    });
    if (signal?.aborted) throw failure("was interrupted");
    if (status.signal) throw failure(`was killed by ${status.signal}`);
    if (!status.success) throw failure(`failed with exit status ${status.code}`);
    return printed ? decodeBytes(printed) : "";
  }

  [Symbol.dispose](): void {
    if (this.#folder && !this.#keep) removeTree(this.#folder);
  }
}
