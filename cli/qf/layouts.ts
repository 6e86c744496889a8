/** The query formats behind qf's views. They print what the same options of rpm 6 print. */

/** What is printed where no view is asked for. */
export const LABEL = "%{nvr}%{archsuffix}\n";

function ifPresent(tag: string, present: string, absent = ""): string {
  return `%|${tag}?{${present}}:{${absent}}|`;
}

/** `--filesbypkg`. */
export const FILES_BY_PACKAGE = "[%-25{=name} %{filenames}\n]";

/** `--last`. */
export const LAST = "%-45{nvra} %|installtime?{%{installtime:date}}:{(not installed)}|\n";

/** Each file, a tab, and its element of a tag. */
export function perFile(tag: string): string {
  return `[%{filenames}\t${ifPresent(tag, `%{${tag}}`, tag === "filecolors" ? "(none)" : "")}\n]`;
}

/** `--info`. */
export function info(): string {
  const row = (title: string, value: string) => `${title.padEnd(12)}: ${value}\n`;
  const optional = (title: string, tag: string) => ifPresent(tag, row(title, `%{${tag}}`));
  return [
    row("Name", "%{name}"),
    optional("Epoch", "epoch"),
    row("Version", "%{version}"),
    row("Release", "%{release}"),
    optional("DistTag", "disttag"),
    row("Architecture", "%{arch}"),
    row("Install Date", ifPresent("installtime", "%{installtime:date}", "(not installed)")),
    row("Group", "%{group}"),
    row("Size", "%{longsize}"),
    optional("License", "license"),
    `Signature   :${ifPresent("openpgp", `[\n${" ".repeat(14)}%{openpgp:pgpsig}]`, " (none)")}\n`,
    row("Source RPM", "%{sourcerpm}"),
    row("Build Date", "%{buildtime:date}"),
    row("Build Host", "%{buildhost}"),
    ifPresent("prefixes", "Relocations :[ %{prefixes}]\n"),
    optional("Packager", "packager"),
    optional("Vendor", "vendor"),
    optional("VCS", "vcs"),
    optional("URL", "url"),
    optional("Bug URL", "bugurl"),
    row("Summary", "%{summary}"),
    "Description :\n%{description}\n",
  ].join("");
}

/** One list of dependencies. `prefix` begins the names of its tags. */
export function dependencies(prefix: string, withType: boolean): string {
  return `[${withType ? `%{${prefix}flags:deptype}: ` : ""}%{${prefix}nevrs}\n]`;
}

/** `--changelog` and `--changes`. */
export function changelog(time: "day" | "date"): string {
  return `[* %{changelogtime:${time}} %{changelogname}\n%{changelogtext}\n\n]`;
}

/** `--scripts`. */
export function scripts(): string {
  const titles = {
    pretrans: "pretrans",
    prein: "preinstall",
    postin: "postinstall",
    preun: "preuninstall",
    postun: "postuninstall",
    posttrans: "posttrans",
    preuntrans: "preuntrans",
    postuntrans: "postuntrans",
    verifyscript: "verify",
  };
  return Object.entries(titles).map(([tag, title]) => {
    const program = `[ %{${tag}prog}]`;
    return ifPresent(
      tag,
      `${title} scriptlet${ifPresent(`${tag}prog`, ` (using${program})`)}:\n%{${tag}}\n`,
      ifPresent(`${tag}prog`, `${title} program:${program}\n`),
    );
  }).join("");
}

/** One kind of trigger. `kind` begins the names of its sections and of its tags. */
export function triggers(kind: string): string {
  const heading = `${kind}%{${kind}type} scriptlet (using %{${kind}scriptprog}) -- %{${kind}conds}`;
  return `[${heading}\n%{${kind}scripts}\n]`;
}
