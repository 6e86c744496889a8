import assert from "node:assert/strict";
import {
  findPackages,
  matchPatterns,
  openDatabase,
  type Selector,
} from "../../lib/database/mod.ts";
import { Tag } from "../../lib/header/mod.ts";
import { needs, runProgram, tempDir } from "../support/mod.ts";
import { berkeleyWith, succeed } from "./support.ts";

const SPEC = `Name: one
Epoch: 3
Version: 1.2
Release: 4.x
Summary: One
License: MIT
Group: Tools
BuildArch: noarch
Provides: cap = 1, cap = 2, /virtual, /usr/bin/two
Requires: need, (left and (right if cond else other)), (need with more)
Requires: (a if (b unless c)), (need or need > 2)
Requires(post): need, spent, (spent or x)
Requires(pre,preun): kept
Requires(pre,meta): kept
Requires(pre,verify): spent
Requires(pretrans): spent
Requires(posttrans): spent
Conflicts: foe, (foe2 unless cond)
Obsoletes: old
Recommends: (rec or rec2)
Suggests: sug
Supplements: (sup and sup2)
Enhances: enh
%description
%package c++-two
Summary: Two
Version: 5
Requires: need
%description c++-two
%package gone
Summary: Gone
%description gone
%install
mkdir -p %{buildroot}/usr/bin %{buildroot}/usr/share/doc
echo one > %{buildroot}/usr/bin/one
echo two > %{buildroot}/usr/bin/two
echo doc > %{buildroot}/usr/share/doc/one
ln -s usr/bin %{buildroot}/bin
%triggerin -- target, target2
%triggerun -- target
%files
/bin
%dir /usr/bin
/usr/bin/one
%doc /usr/share/doc/one
%files c++-two
%dir /usr/bin
/usr/bin/two
%files gone
`;

const PATHS = "/usr/bin/one /bin/one /bin /bin/ /usr/bin/ /usr//bin/../bin/two /virtual /none " +
  "/usr/share/doc/one";
const KEYS: Partial<Record<Selector, string>> = {
  label: "one one-1.2 one-3:1.2-4.x.noarch one-0:1.2 one.noarch one.src one-1.2-4.x one-1* on* " +
    "one-c++-two one-c++-two-5-4.x one-gone one-",
  file: PATHS,
  path: PATHS,
  group: "Tools Unspecified tools",
  whatprovides: `cap one ${PATHS}`,
  whatrequires: "need left right cond !cond other more a b !b c spent kept rpmlib(FileDigests)",
  whatconflicts: "foe foe2 cond",
  whatobsoletes: "old",
  whatrecommends: "rec rec2",
  whatsuggests: "sug",
  whatsupplements: "sup sup2",
  whatenhances: "enh",
  triggeredby: "target target2 one",
  querybynumber: "1 2 0x3 9",
};
const PATTERNS = "*|one|*c++*|o.e|!one|one *two|one version=5|epoch=3|version=[[:digit:]]|url=!x";

const tools = needs("rpm", "rpmbuild", "db_load", "root");
Deno.test("selections agree with rpm on a root that it installed", tools, async () => {
  using dir = tempDir({ "one.spec": SPEC });
  const root = dir.join("root");
  const place = ["--root", root, "--dbpath", "/var/lib/rpm", "-D", "_db_backend sqlite"];
  await succeed("rpmbuild", ["-bb", "-D", `_topdir ${dir.path}`, dir.join("one.spec")]);
  const force = ["--nodeps", "--noscripts", "--notriggers"];
  await succeed("rpm", [...place, "-i", ...force, "--excludedocs", dir.join("RPMS/*/*.rpm")]);
  await succeed("rpm", [...place, "-e", ...force, "one-gone"]);

  const database = await openDatabase({ root });
  const { packages } = database;
  assert.deepEqual([database.backend, packages.length], ["sqlite", 2]);
  const { header } = packages.find(({ header }) => header.string(Tag.NAME) === "one")!;
  const expected: Record<string, string> = {};
  const actual: Record<string, string> = {};
  const compare = async (args: string[], found: typeof packages) => {
    const { stdout } = await runProgram("rpm", [...place, "-q", "--qf=<%{dbinstance}>", ...args]);
    expected[args.join(" ")] = (stdout.match(/(?<=<)\d+/g) ?? []).sort().join();
    actual[args.join(" ")] = found.map(({ number }) => number).join();
  };
  const ids = {
    hdrid: header.string(Tag.SHA1HEADER)!,
    pkgid: header.bytes(Tag.SIGMD5)!.toHex(),
    tid: `${header.number(Tag.INSTALLTID)} 1`,
  };
  for (const [by, keys] of Object.entries({ ...KEYS, ...ids })) {
    for (const key of keys.split(" ")) {
      const found = findPackages(database, by as Selector, key);
      await compare(by === "label" ? [key] : [`--${by}`, key], found);
    }
  }
  for (const patterns of PATTERNS.split("|").map((words) => words.split(" "))) {
    const matches = matchPatterns(patterns);
    await compare(["-a", ...patterns], packages.filter(({ header }) => matches(header)));
  }
  assert.deepEqual(actual, expected);
  const digest = header.strings(Tag.FILEDIGESTS).find(Boolean)!.toUpperCase();
  assert.deepEqual(findPackages(database, "fileid", digest).map((one) => one.header), [header]);

  // Berkeley DB has no checksum of its own, so only the header's digest shows a changed byte.
  const { blob } = packages[0];
  blob[blob.findIndex((_, i) => String.fromCharCode(...blob.slice(i, i + 4)) === "MIT\0")]++;
  await berkeleyWith(dir.join("Packages"), packages, false, 4096);
  await assert.rejects(openDatabase({ dbpath: dir.path }), /record \d fails its SHA-256 digest/);
  assert.equal((await openDatabase({ dbpath: dir.path, digest: false })).packages.length, 2);
});
