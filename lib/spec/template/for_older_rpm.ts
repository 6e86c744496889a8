import { compareVersions } from "../../requirement/mod.ts";

/** Whether `rpmVersion`, the oldest rpm to be served, is before `version`. */
export function predates(rpmVersion: string | undefined, version: string): boolean {
  return rpmVersion !== undefined && compareVersions(rpmVersion, version) < 0;
}

/** A template without what an older rpm lacks, and with what it does not do by itself. */
export function forOlderRpm(template: string, rpmVersion?: string): string {
  let text = template;
  if (predates(rpmVersion, "4.12")) text = text.replace(/^%make_build\b/gm, "make %{?_smp_mflags}");
  if (predates(rpmVersion, "4.11")) {
    text = text.replace(/^%autosetup( -p1)?/gm, "%setup -q").replace(/^%license\b/gm, "%doc");
  }
  if (predates(rpmVersion, "4.8")) {
    text = text.replace(/^%make_install\b/gm, () => "make install DESTDIR=$RPM_BUILD_ROOT");
  }
  if (predates(rpmVersion, "4.6") && !/^BuildRoot:/im.test(text)) {
    const clean = "rm -rf $RPM_BUILD_ROOT";
    text = text.replace(/^Summary:.*/gm, "$&\nGroup:          Unspecified")
      .replace(/^License:.*/m, "$&\nBuildRoot:      %{_tmppath}/%{name}-%{version}-%{release}")
      .replace(/^%install$/m, (line) => `${line}\n${clean}`)
      .replace(/^%files\b/m, (line) => `%clean\n${clean}\n\n${line}`);
  }
  if (predates(rpmVersion, "4.4")) {
    text = text.replace(/^%files\b.*$(?!\n%defattr)/gm, "$&\n%defattr(-,root,root,-)");
  }
  return text;
}
