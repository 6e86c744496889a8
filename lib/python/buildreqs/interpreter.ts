import { join, resolve } from "@std/path";
import { decodeBytes, reasonOf, RpmkitError, statIfExists } from "../../base/mod.ts";
import helper from "./helper.py" with { type: "text" };

/** Python, or project code within it, ended without an answer. */
export class PythonError extends RpmkitError {
  override name = "PythonError";
  /** The exit status to hand on: Python's own, or else 1. */
  readonly status: number;

  constructor(message: string, status = 1) {
    super(message);
    this.status = status;
  }
}

/** What an interpreter tells of itself. */
export interface Probe {
  /** Names and versions, in the order of the import path. */
  installed: [string, string][];
  markers: Record<string, string>;
}

/** What tox tells of a project. Until its own `requires` are met it describes no environment. */
export interface ToxAnswer {
  requires: string[];
  provisioned: boolean;
  envs: { name: string; deps: string[]; extras: string[]; groups: string[] }[];
}

/** The functions of helper.py, and their answers. */
interface Calls {
  probe: Probe;
  get_requires_for_build_wheel: string[];
  prepare_metadata_for_build_wheel: { file: string; text: string };
  build_wheel: { file: string; text: string };
  read_tox: ToxAnswer;
}

/** A real Python, at work in a project's folder. */
export interface Interpreter {
  program: string;
  folder: string;
  /** Takes all that Python prints, as it comes. */
  log?: (text: string) => void;
}

/** Calls a function of helper.py, in a fresh process as PEP 517 asks. */
export async function callPython<Call extends keyof Calls>(
  { program, folder, log }: Interpreter,
  call: Call,
  values: Record<string, unknown> = {},
): Promise<Calls[Call]> {
  const scratch = resolve(Deno.makeTempDirSync({ prefix: "rpmkit-python-" }));
  try {
    const answerFile = join(scratch, "answer.json");
    const request = JSON.stringify({ call, arguments: { ...values, scratch } });
    let child: Deno.ChildProcess;
    try {
      child = new Deno.Command(program.includes("/") ? resolve(program) : program, {
        args: ["-B", "-c", helper, request, answerFile],
        cwd: folder,
        stdin: "null",
        stdout: "null",
        stderr: "piped",
      }).spawn();
    } catch (error) {
      throw new RpmkitError(
        `Cannot run ${program}: ${reasonOf(error)}. ` +
          "Name a Python with --python, or pass -p --all or -N, which need none",
      );
    }
    for await (const chunk of child.stderr) log?.(decodeBytes(chunk));
    const { code, signal } = await child.status;
    if (code !== 0 || !statIfExists(answerFile)) {
      const end = signal ?? `status ${code}`;
      throw new PythonError(`${program} ended with ${end} in ${call}, with no answer`, code || 1);
    }
    const answer = JSON.parse(Deno.readTextFileSync(answerFile));
    if (answer.refusal) throw new PythonError(answer.refusal);
    return answer.value;
  } finally {
    Deno.removeSync(scratch, { recursive: true });
  }
}
