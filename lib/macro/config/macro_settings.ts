/** One of `--define`, `--undefine`, `--load`, `--with` and `--without`. */
export type MacroAction =
  | { define: string }
  | { undefine: string }
  | { load: string }
  | { with: string }
  | { without: string };

/** All that decides the macros before a spec is read. It is plain data, fit to send to a worker. */
export interface MacroSettings {
  /** `none`, `host`, `fedora-NN` or `epel-NN`. */
  distro?: string;
  /** `CPU`, `CPU-OS` or `CPU-VENDOR-OS`. The default is this machine's CPU, on Linux. */
  target?: string;
  /** Whether macros may run programs and reach any file. */
  exec?: boolean;
  /** Whether `%autorelease` and `%autochangelog` come from the git history of each spec. */
  git?: boolean;
  /** The environment. The default is the process's. */
  env?: Record<string, string>;
  /** rpmrc files, separated by colons, to read in place of the default path. */
  rcfile?: string;
  /** Macro files and globs, separated by colons, to read in place of the default path. */
  macros?: string;
  /** Done last, in order. */
  actions?: MacroAction[];
}

/** The environment that the settings stand in. */
export function environmentOf(settings: MacroSettings): Record<string, string> {
  return settings.env ?? Deno.env.toObject();
}
