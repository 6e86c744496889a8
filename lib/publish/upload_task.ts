import { basename, join } from "@std/path";
import { Connections, serverSettings } from "./connections.ts";
import type { Destination } from "./destination.ts";
import type { Job } from "./job.ts";
import { localDestination } from "./local_destination.ts";
import { oldFiles } from "./old_files.ts";
import type { PackageFile } from "./package_files.ts";

type UploadTask = "local" | "ftp" | "scp";

/** A spec's server. Equal keys share a connection, and `label` precedes a path in messages. */
interface Server {
  key: string;
  label: string;
  open(): Promise<Destination>;
}

interface Upload {
  file: PackageFile;
  folder: string;
  server: Server;
}

function serverOf(task: UploadTask, job: Job): Server {
  const { config, output } = job.options;
  if (task === "local") {
    return { key: "", label: "", open: () => Promise.resolve(localDestination(output)) };
  }
  const settings = serverSettings(job, task.toUpperCase());
  const { host, port, user, password } = settings;
  const label = `${task}:${host}:`;
  if (task === "ftp") {
    const ftp = { ...settings, user: user ?? "anonymous", password: password ?? "" };
    const open = async () => (await import("./ftp_destination.ts")).ftpDestination(ftp);
    return { key: JSON.stringify(ftp), label, open };
  }
  const scp = {
    host,
    port,
    user,
    connectionDir: job.setting("SCP_CONNECTION_DIR", "path"),
    identityFile: job.setting("SCP_IDENTITY_FILE", "path"),
    configFile: job.setting("SCP_CONFIG_FILE", "path"),
    // Not expanded: an option such as ProxyCommand would run a spec's text.
    options: config.list("SCP_OPTIONS"),
  };
  const open = async () => (await import("./scp_destination.ts")).scpDestination(scp);
  return { key: JSON.stringify(scp), label, open };
}

function planUploads(task: UploadTask, job: Job): Upload[] {
  const server = serverOf(task, job);
  return job.files.flatMap((file) => {
    const folder = job.folder(task.toUpperCase(), file);
    return folder ? [{ file, folder, server }] : [];
  });
}

/** Sends every spec's files, then removes old ones, then runs the command in each folder. */
export async function uploadTask(task: UploadTask, jobs: Job[]): Promise<void> {
  const prefix = task.toUpperCase();
  const connections = new Connections<Destination>();
  const reach = ({ server }: Upload) => connections.get(server.key, server.open);
  const where = ({ server, folder }: Upload, name = "") => server.label + join(folder, name);
  const plans = new Map<Job, Upload[]>();
  const each = async (work: (job: Job, upload: Upload) => Promise<unknown>): Promise<void> => {
    for (const [job, uploads] of plans) {
      for (const upload of uploads) await job.attempt(task, () => work(job, upload));
    }
  };
  for (const job of jobs) {
    await job.attempt(task, () => Promise.resolve(plans.set(job, planUploads(task, job))));
    if (plans.get(job)?.length === 0) job.outcome.tasks[task] = "nothing";
  }

  const sent = new Set<string>();
  await each((job, upload) => {
    const { file: { path }, folder } = upload;
    const name = basename(path);
    sent.add(name);
    return job.step(`copy ${path} to ${where(upload, name)}`, async () => {
      await (await reach(upload)).upload(path, folder, name);
    });
  });

  await each(async (job, upload) => {
    const { config, dryRun } = job.options;
    const { file, folder } = upload;
    if (!config.flag(`${prefix}_CLEAN_OLD_FILES`)) return;
    if (dryRun) {
      const text = `remove older ${file.name}.${file.arch} from ${where(upload)}`;
      return await job.step(text, () => Promise.resolve());
    }
    const destination = await reach(upload);
    const names = (await destination.list(folder)).filter((name) => !sent.has(name));
    for (const name of await oldFiles(file, names, task === "local" ? folder : undefined)) {
      await job.step(`remove ${where(upload, name)}`, () => destination.remove(folder, name));
    }
  });

  // Specs that share a folder share one run of the command, and its failure.
  const runs = new Map<string, Promise<void>>();
  await each(async (job, upload) => {
    const template = job.options.config.text(`${prefix}_POST_COMMAND`);
    if (!template) return;
    const command = job.values.with("arch", upload.file.arch).command(template);
    const key = JSON.stringify([upload.server.key, upload.folder, command]);
    const run = async (): Promise<void> => (await reach(upload)).run!(command, upload.folder);
    if (!runs.has(key)) runs.set(key, job.step(`run ${template} in ${where(upload)}`, run));
    await runs.get(key);
  });
  await connections.close();
}
