import { join } from "@std/path";
import type { Benchmark } from "./benchmark.ts";

const FILES = 20_000;
const BIG_BYTES = 1_073_741_824;

/** The files are made once and linked into the build root, so that the time is the packaging's. */
const SPEC = `Name: big
Version: 1
Release: 1
Summary: Many files and a large one
License: MIT
BuildArch: noarch
AutoReqProv: no
%define _binary_payload w3.zstdio
%define __os_install_post %{nil}
%description
Many files and a large one.
%install
mkdir -p %{buildroot}
cp -al %{_topdir}/data %{buildroot}/big
%files
/big
`;

const MAKE_FILES = `mkdir data && cd data
base64 /dev/urandom | head -c ${FILES * 1000} | split -b 1000 -a 4
base64 /dev/urandom | head -c ${BIG_BYTES} >large`;

export const benchmark: Benchmark = {
  commands: ["buildrpm"],
  needs: ["rpmbuild"],
  async run({ dir, bin, run, measure }) {
    await Deno.writeTextFile(join(dir, "big.spec"), SPEC);
    await run("sh", "-ec", MAKE_FILES);
    const args = ["-bb", "--nodeps", "--define", `_topdir ${dir}`, "big.spec"];
    const { buildrpm, peer } = await measure({
      buildrpm: [bin("buildrpm"), ...args],
      peer: ["rpmbuild", ...args],
    }, { rounds: 1, before: async () => void await run("rm", "-rf", "RPMS") });
    return [
      { label: "Time against rpmbuild", value: buildrpm.seconds / peer.seconds, atMost: 1.5 },
      { label: "Peak memory", value: buildrpm.peakMB, unit: "MB", atMost: 400 },
    ];
  },
};
