/** What macros may do to, and learn of, the machine. */
export interface MacroPolicy {
  /** Whether programs may run. It also lifts the limits on reading files and the environment. */
  exec: boolean;
  /** Whether a spec's git history is read, for `%autorelease` and `%autochangelog`. */
  git?: boolean;
  /** Without `exec`, the folders under which files may be read. */
  readable: string[];
  /** The environment. Read it through {@link visibleEnv}. */
  env: Record<string, string>;
  /** The folder in which programs run; by default the current one. */
  cwd?: string;
}

/** Whether a variable of the environment shows without `exec`. */
export function isUsualVariable(name: string): boolean {
  return /^(?:HOME|USER|TZ|LANG|SOURCE_DATE_EPOCH|(?:LC|XDG|RPM)_.*)$/.test(name);
}

/** The part of the environment that macros may see. */
export function visibleEnv({ exec, env }: MacroPolicy): Record<string, string> {
  if (exec) return env;
  return Object.fromEntries(Object.entries(env).filter(([name]) => isUsualVariable(name)));
}

/** One variable of the environment, if it is set and macros may see it. */
export function getVariable({ exec, env }: MacroPolicy, name: string): string | undefined {
  return (exec || isUsualVariable(name)) && Object.hasOwn(env, name) ? env[name] : undefined;
}

function realPath(path: string): string | undefined {
  try {
    return Deno.realPathSync(path);
  } catch {
    return undefined;
  }
}

/**
 * Whether a file may be read, once its symbolic links are resolved. A path that leads nowhere
 * passes: reading it fails in any case, and that a path is missing is no secret. A pipe or a
 * device does not, since reading it may never end.
 */
export function mayRead({ exec, readable }: MacroPolicy, path: string): boolean {
  const real = exec ? undefined : realPath(path);
  if (real === undefined) return true;
  const { isFile, isDirectory } = Deno.statSync(real);
  return (isFile || isDirectory) && readable.some((folder) => {
    const root = realPath(folder);
    return root !== undefined &&
      (real === root || real.startsWith(root === "/" ? root : `${root}/`));
  });
}
