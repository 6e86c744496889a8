/** The form in which names of projects, extras and groups are compared (PEP 503). */
export function normalizePythonName(name: string): string {
  return name.replace(/[-_.]+/g, "-").toLowerCase();
}

/** Whether PEP 508 allows this name for a project or an extra. */
export function isPythonName(name: string): boolean {
  return /^[a-z\d](?:[\w.-]*[a-z\d])?$/i.test(name);
}
