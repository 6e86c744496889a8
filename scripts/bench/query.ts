import type { Benchmark } from "./benchmark.ts";
import { emptyDeno } from "./start.ts";

const PACKAGES = 2000;

/** A package with 60 files, whose header is about 10 kB, as a small library's is. */
const SPEC = `Name: sample
Version: 1.0
Release: 1
Summary: A package to query
License: MIT
BuildArch: noarch

%description
A package to query.

%install
mkdir -p %{buildroot}/opt/sample
for n in $(seq 60); do echo $n > %{buildroot}/opt/sample/file-$n; done

%files
/opt/sample
`;

/** Names 2,000 package files, with their header digests checked, beside rpm doing the same. */
export const benchmark: Benchmark = {
  commands: ["qf"],
  needs: ["rpm", "rpmbuild"],
  async run({ dir, bin, run, measure }) {
    await Deno.writeTextFile(`${dir}/sample.spec`, SPEC);
    await run("rpmbuild", "-bb", "--define", `_topdir ${dir}`, "sample.spec");
    const bytes = await Deno.readFile(`${dir}/RPMS/noarch/sample-1.0-1.noarch.rpm`);
    const files = Array.from({ length: PACKAGES }, (_, i) => `${i}.rpm`);
    for (const file of files) Deno.writeFileSync(`${dir}/${file}`, bytes);
    const ours = [bin("qf"), "-p", ...files];
    const theirs = ["rpm", "-qp", "--nosignature", "--dbpath", `${dir}/db`, ...files];
    if (await run(...ours) !== await run(...theirs)) throw new Error("qf and rpm disagree");
    const { deno, qf, rpm } = await measure(
      { deno: await emptyDeno(dir), qf: ours, rpm: theirs },
      { rounds: 9 },
    );
    return [{
      label: `qf -p on ${PACKAGES} packages, less Deno's start / rpm -qp`,
      value: (qf.seconds - deno.seconds) / rpm.seconds,
      atMost: 2,
    }];
  },
};
