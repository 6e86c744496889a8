import type { MacroContext } from "../../lib/macro/mod.ts";
import { evaluateSpec, listPackages, SpecText } from "../../lib/spec/mod.ts";
import { printHeader } from "./header_targets.ts";
import { mutateText, words } from "./mutate.ts";
import type { Target } from "./target.ts";

const HEAD = "Name: a\nVersion: 1\nRelease: 2%{?dist}\nSummary: s\nLicense: MIT\n";

const SAMPLES = [
  `Epoch: 3\nSource0: https://example.org/a.tar.gz\nPatch1: a.patch\nNoSource: 0\n%patchlist\nb.patch
%sourcelist\nc.zip\n%prep\n%setup -q -n a -a 1 -b 0\n%patch -P 1 -p1 -b .x -F 2\n%autosetup -S git
%autopatch -m 1 -M 2\n%build -a\nmake\n`,
  `Requires(pre,post): b >= 1:2-3, (c or d)\nProvides: e = 1\nObsoletes: f < 2\nBuildRequires: g
Prefix: /usr\nSummary(de): t\nAutoReq: no\n%description -l de\nd\n%package -n b\nSummary: b
BuildArch: noarch\n%description -n b\n%files -n b -f list\n%doc a\n%attr(0644,-,-) /b\n`,
  `%if 0%{?fedora} > 3 && "a" != "b"\nURL: u\n%elif %(date)\nGroup: g\n%else\nVendor: v\n%endif
%ifarch x86_64\nBuildArch: noarch\n%elifos linux\nExclusiveArch: s390x\n%endif\n%files\n%end\n`,
  `%pre -p <lua>\nprint(1)\n%post -e -p /bin/sh\nx\n%triggerin -n a -- b < 1, c\ny
%filetriggerin -P 10 -- /usr\nz\n%transfiletriggerun -- /a\n%verifyscript -q\n%{name}\n`,
  `%description\nd\n%changelog\n* Mon Jan 06 2020 Packager <packager@example.org> - 1-2\n- b\n
* Sun Jan  5 10:20:30 UTC 2020 Packager <packager@example.org> 1-1\n- a\n`,
  `%global p() %{expand:\n%%package %1\nSummary: %1\n}\nBuildSystem: autotools\nBuildOption(conf): -x
%p x\n%{lua: print("Requires: " .. #sources)}\n%generate_buildrequires\n%check\n`,
].map((body) => HEAD + body);

const WORDS = words(`␤%if␣ ␤%else␤ ␤%endif␤ ␤%package␣ ␤%files␣ ␤%include␣ ␤%changelog␤ ␤%prep␤
  ␤%description␤ ␤Source: ␤Patch: ␤Name: ␤Epoch: ␤BuildArch: ␣-n␣ ␣-p␣ ␣-f␣ ␣-l␣ ␣--␣ %{ } %(date)
  %{nil} %{name} %{SOURCE0} %undefine␣ : , ( ) # \\␤ noarch Icon Release Version Feb CEST`);

/** The target for specs. `macros` must not allow `exec`. */
export function specTarget(macros: MacroContext): Target {
  return (random) => {
    const input = mutateText({ samples: SAMPLES, words: WORDS }, random);
    const options = { parsed: !random.int(4), building: !random.int(4) };
    const check = async () => {
      const text = SpecText.fromString(input, "no-such-folder/a.spec");
      const spec = await evaluateSpec(text, macros, options);
      printHeader(spec.source);
      for (const { header } of listPackages(spec, {})) printHeader(header);
    };
    return { input, check };
  };
}
