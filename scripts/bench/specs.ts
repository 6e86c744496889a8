import { existsSync } from "@std/fs";
import { fromFileUrl } from "@std/path";
import type { Benchmark } from "./benchmark.ts";

const SAMPLE = fromFileUrl(new URL("../../../shared/conformance/specs", import.meta.url));

/** The paths of the sample of Fedora's specs, which is kept beside the repository. */
export function sampleSpecs(): string[] {
  if (!existsSync(SAMPLE)) throw new Error(`Skipped: it needs the specs in ${SAMPLE}`);
  return [...Deno.readDirSync(SAMPLE)].map(({ name }) => `${SAMPLE}/${name}`)
    .filter((path) => path.endsWith(".spec")).sort();
}

/** Runs a command with no network. It may refuse specs, exiting with up to `worstStatus`. */
export function offline(command: string[], worstStatus = 1): string[] {
  const unshare = Deno.uid() === 0 ? "-n" : "-rn";
  return ["unshare", unshare, "sh", "-c", '"$@"; [ $? -le "$0" ]', `${worstStatus}`, ...command];
}

const sizeOf = (paths: string[]) => paths.reduce((sum, path) => sum + Deno.statSync(path).size, 0);

/** Queries the sample in one call, beside rpmspec doing the same. */
export const benchmark: Benchmark = {
  commands: ["qf"],
  needs: ["rpmspec", "unshare"],
  async run({ bin, run, measure }) {
    const all = sampleSpecs();
    const plain = all.filter((path) => !Deno.readTextFileSync(path).includes("%("));
    const qf = (distro: string, specs: string[]) =>
      offline([bin("qf"), "--srpm", "--distro", distro, ...specs]);
    // rpmspec exits with its number of failures.
    const rpmspec = (specs: string[]) => offline(["rpmspec", "-q", "--srpm", ...specs], 255);
    const messagesOf = (command: string[]) =>
      run("sh", "-c", '"$@" 2>&1 >/dev/null', "sh", ...command);

    const failures = (await messagesOf(qf("none", plain)) + await messagesOf(rpmspec(plain)))
      .split("\n").filter((line) => /^qf: (?!.*warning: )|query of specfile/.test(line)).join("\n");
    const answered = plain.filter((path) => !failures.includes(path));
    const times = await measure({
      qf: qf("none", plain),
      rpmspec: rpmspec(plain),
      "qf, answered": qf("none", answered),
      "rpmspec, answered": rpmspec(answered),
      "qf, fedora-44": qf("fedora-44", all),
    }, { rounds: 3 });
    return [{
      label: `rpmspec / qf on the ${plain.length} specs without %(`,
      value: times.rpmspec.seconds / times.qf.seconds,
      atLeast: 5,
    }, {
      label: `rpmspec / qf on the ${answered.length} of them that both answer`,
      value: times["rpmspec, answered"].seconds / times["qf, answered"].seconds,
    }, {
      label: `time per byte, fedora-44 on all ${all.length} specs / none`,
      value: times["qf, fedora-44"].seconds / sizeOf(all) / (times.qf.seconds / sizeOf(plain)),
      atMost: 2,
    }];
  },
};
