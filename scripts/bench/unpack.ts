import { join } from "@std/path";
import type { Benchmark } from "./benchmark.ts";

const FILES = 16;
const FILE_BYTES = 67_108_864;

/** 1 GiB of random text, which compresses by a quarter, under Fedora's compressor. */
const SPEC = `Name: big
Version: 1
Release: 1
Summary: A large payload
License: MIT
BuildArch: noarch
AutoReqProv: no
%define _binary_payload w3.zstdio
%define __os_install_post %{nil}
%description
A large payload.
%install
mkdir -p %{buildroot}/big
base64 /dev/urandom | head -c ${FILE_BYTES} >data
for n in $(seq ${FILES}); do cp data %{buildroot}/big/$n; done
%files
/big
`;

export const benchmark: Benchmark = {
  commands: ["unpackrpm"],
  needs: ["rpmbuild", "rpm2cpio", "cpio"],
  async run({ dir, bin, run, measure }) {
    await Deno.writeTextFile(join(dir, "big.spec"), SPEC);
    await run("rpmbuild", "-bb", "--define", `_topdir ${dir}`, "big.spec");
    const rpm = "RPMS/noarch/big-1-1.noarch.rpm";
    const { unpackrpm, peer } = await measure({
      unpackrpm: [bin("unpackrpm"), "-C", "out", rpm],
      peer: ["bash", "-o", "pipefail", "-c", `rpm2cpio ${rpm} | cpio -idm --quiet -D out`],
    }, { rounds: 3, before: async () => void await run("sh", "-c", "rm -rf out && mkdir out") });
    return [
      {
        label: "Speed against rpm2cpio | cpio",
        value: peer.seconds / unpackrpm.seconds,
        atLeast: 0.5,
      },
      { label: "Peak memory on 1 GiB", value: unpackrpm.peakMB, unit: "MB", atMost: 200 },
    ];
  },
};
