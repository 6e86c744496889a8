/** What rpm knows of one CPU. */
export interface Architecture {
  /** The value of `%_arch`. */
  base: string;
  /** The value of `%__isa`: a name and a word size. */
  isa: string;
  /** The number in a package's lead. */
  number: number;
  /** The CPUs whose packages it runs, apart from those that they run. */
  runs: string;
  /** What follows `-O2 -g` in `%optflags`. */
  flags?: string;
  /** What it builds for by default, where that is not itself. */
  builds?: string;
}

function family(
  base: string,
  isa: string,
  number: number,
  members: Record<string, [runs: string, flags?: string, builds?: string]>,
): [string, Architecture][] {
  return Object.entries(members).map(([cpu, [runs, flags, builds]]) => [
    cpu,
    { base: base || cpu, isa: isa.replace("*", cpu), number, runs, flags, builds },
  ]);
}

/** The CPUs that the built-in configuration covers. */
export function architectures(): Map<string, Architecture> {
  return new Map([
    ...family("i386", "x86-32", 1, {
      i386: ["noarch fat", "-march=i386 -mtune=i686"],
      i486: ["i386", "-march=i486", "i386"],
      i586: ["i486", "-march=i586", "i386"],
      i686: ["i586", "-march=i686", "i386"],
      pentium3: ["i686", "-march=pentium3", "i386"],
      pentium4: ["pentium3", "-march=pentium4", "i386"],
      athlon: ["i686", "-march=athlon", "i386"],
      geode: ["i586", "", "i386"],
    }),
    ...family("x86_64", "x86-64", 1, {
      x86_64: ["amd64 em64t athlon noarch"],
      amd64: ["x86_64 em64t athlon noarch", "", "x86_64"],
      em64t: ["x86_64 amd64 athlon noarch", "", "x86_64"],
      x86_64_v2: ["x86_64", "-march=x86-64-v2", "x86_64"],
      x86_64_v3: ["x86_64_v2", "-march=x86-64-v3", "x86_64"],
      x86_64_v4: ["x86_64_v3", "-march=x86-64-v4", "x86_64"],
    }),
    ...family("arm", "*-32", 12, {
      armv5tel: ["noarch", "-march=armv5te"],
      armv6l: ["armv5tel", "-march=armv6"],
      armv7l: ["armv6l", "-march=armv7"],
      armv6hl: ["noarch", "-march=armv6 -mfloat-abi=hard -mfpu=vfp"],
      armv7hl: ["armv6hl", "-march=armv7-a -mfloat-abi=hard -mfpu=vfpv3-d16"],
      armv7hnl: ["armv7hl", "-march=armv7-a -mfloat-abi=hard -mfpu=neon"],
    }),
    ...family("", "aarch-64", 19, { aarch64: ["noarch"] }),
    ...family("", "ppc-32", 5, { ppc: ["noarch"] }),
    ...family("", "ppc-64", 16, { ppc64: ["ppc"], ppc64le: ["noarch fat"] }),
    ...family("", "s390-32", 14, { s390: ["noarch"] }),
    ...family("", "s390-64", 15, { s390x: ["s390 noarch"] }),
    ...family("", "riscv-64", 22, { riscv64: ["noarch"] }),
    ...family("", "loongarch-64", 23, { loongarch64: ["noarch"] }),
    ...family("", "mips-32", 4, { mips: ["noarch"], mipsel: ["noarch"] }),
    ...family("", "mips-64", 11, { mips64: ["mips"], mips64el: ["mipsel"] }),
    ...family("", "sparc-64", 2, { sparc64: ["noarch", "-m64 -mtune=ultrasparc"] }),
    ...family("", "alpha-64", 2, { alpha: ["noarch", "-mieee"] }),
    ...family("", "ia-64", 9, { ia64: ["noarch"] }),
  ]);
}
