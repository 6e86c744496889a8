import type { Benchmark } from "./benchmark.ts";
import { offline, sampleSpecs } from "./specs.ts";

const REPEATS = 20;
/** How far over proportional a time may be, for noise. */
const SLACK = 1.25;

/** A spec that reaches a size by its number of subpackages. */
function specOfSize(bytes: number): string {
  let text = "Name: big\nVersion: 1\nRelease: 1\nSummary: Big\nLicense: MIT\n%description\nBig.\n";
  for (let n = 0; text.length < bytes; n++) {
    text += `%global part${n} %{name}-${n}\n%package p${n}\nSummary: Part %{part${n}}\n` +
      `%if 0%{?part${n}:1}\nRequires: %{name} = %{version}-%{release}\n%endif\n` +
      `%description p${n}\nOne part of %{name}.\n%files p${n}\n%{_datadir}/%{part${n}}\n`;
  }
  return text;
}

/** Whether time grows in step with the number of specs and with their size, in bounded memory. */
export const benchmark: Benchmark = {
  commands: ["qf"],
  needs: ["unshare"],
  async run({ dir, bin, measure }) {
    const list = `${sampleSpecs().join("\n")}\n`;
    await Deno.writeTextFile(`${dir}/once`, list);
    await Deno.writeTextFile(`${dir}/many`, list.repeat(REPEATS));
    await Deno.writeTextFile(`${dir}/small.spec`, specOfSize(200_000));
    await Deno.writeTextFile(`${dir}/large.spec`, specOfSize(2_000_000));
    const qf = [bin("qf"), "--srpm", "--distro", "fedora-44"];
    const { small, large } = await measure(
      { small: [...qf, "small.spec"], large: [...qf, "large.spec"] },
      { rounds: 3 },
    );
    const { once, many } = await measure({
      once: offline([...qf, "--files-from", "once"]),
      many: offline([...qf, "--files-from", "many"]),
    }, { rounds: 1 });
    return [{
      label: `the sample ${REPEATS} times / once`,
      value: many.seconds / once.seconds,
      atMost: REPEATS * SLACK,
    }, {
      label: "a 2 MB spec / a 200 kB one",
      value: large.seconds / small.seconds,
      atMost: 10 * SLACK,
    }, {
      label: "peak memory",
      value: Math.max(many.peakMB, large.peakMB),
      unit: "MB",
      atMost: 500,
    }];
  },
};
