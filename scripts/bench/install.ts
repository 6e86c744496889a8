import { join } from "@std/path";
import type { Benchmark } from "./benchmark.ts";

const PACKAGES = 200;
const FILES_EACH = 100;
const FILE_BYTES = 4096;

const numbers = Array.from({ length: PACKAGES }, (_, i) => i + 1);

/** A tree of dependencies, with files of random text under Fedora's compressor. */
const SPEC = `Name: many
Version: 1
Release: 1
Summary: Many packages
License: MIT
BuildArch: noarch
AutoReqProv: no
%define _binary_payload w3.zstdio
%define __os_install_post %{nil}
%description
Many packages.
%install
for n in $(seq ${PACKAGES}); do
  mkdir -p %{buildroot}/usr/share/p$n
  base64 /dev/urandom | head -c ${FILES_EACH * FILE_BYTES} |
    split -b ${FILE_BYTES} - %{buildroot}/usr/share/p$n/
done
${
  numbers.map((n) =>
    `%package p${n}
Summary: One of many
AutoReqProv: no
${n > 1 ? `Requires: many-p${n >> 1} = 1` : ""}
%description p${n}
One of many.
%files p${n}
/usr/share/p${n}
`
  ).join("")
}`;

export const benchmark: Benchmark = {
  commands: ["installrpm", "verifyrpm"],
  needs: ["rpm", "rpmbuild"],
  async run({ dir, bin, run, measure }) {
    await Deno.writeTextFile(join(dir, "many.spec"), SPEC);
    await run("rpmbuild", "-bb", "--define", `_topdir ${dir}`, "many.spec");
    const packages = numbers.map((n) => `RPMS/noarch/many-p${n}-1-1.noarch.rpm`);
    const inRoot = ["--root", join(dir, "root"), "--dbpath", "/var/lib/rpm"];
    const install = await measure({
      rpm: ["rpm", ...inRoot, "-i", ...packages],
      ours: [bin("installrpm"), ...inRoot, "-i", ...packages],
    }, { rounds: 3, before: async () => void await run("sh", "-c", "rm -rf root && mkdir root") });
    // Both verify the root that installrpm made last.
    const verify = await measure({
      rpm: ["rpm", ...inRoot, "-Va"],
      ours: [bin("verifyrpm"), ...inRoot, "-a"],
    }, { rounds: 3 });
    return Object.entries({ install, verify }).map(([job, { ours, rpm }]) => ({
      label: `Time to ${job} ${PACKAGES} packages, against rpm`,
      value: ours.seconds / rpm.seconds,
      atMost: 2,
    }));
  },
};
