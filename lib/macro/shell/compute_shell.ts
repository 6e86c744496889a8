/** Bash's standard output for a command, or undefined where it is not certain. */
export function computeShell(
  _command: string,
  _env: Readonly<Record<string, string>> = {},
): string | undefined {
  return undefined;
}
