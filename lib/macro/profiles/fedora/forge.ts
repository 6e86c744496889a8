import { RpmkitError } from "../../../base/mod.ts";
import type { MacroContext } from "../../macro_context.ts";
import { hasUnknown } from "../../unknown.ts";
import { type Call, defineFunction } from "../define_function.ts";
import { NumberedMacros } from "./numbered_macros.ts";

const RESULTS = "forgesource forgesetupargs archivename archiveext archiveurl topdir extractdir " +
  "repo ref scm fileref distprefix";

/** A forge's way of naming an archive. */
interface Layout {
  extension: string;
  name: string;
  /** What follows the repository's address. */
  path(name: string, extension: string): string;
  /** The folder in the archive, where it is not the archive's name. */
  folder?: string;
}

/** The tag, commit or branch that the spec asks for, if any. */
function revisionOf(macros: NumberedMacros): string {
  return macros.get("tag") || macros.get("commit") || macros.get("branch");
}

function layoutOf(forge: string, macros: NumberedMacros, url: string): Layout | undefined {
  const parts = url.split("/");
  const repo = macros.offer("repo", parts.at(-1)!);
  const commit = macros.get("commit");
  const version = macros.get("version");
  if (!version && !revisionOf(macros)) {
    throw new RpmkitError(
      "%forgemeta needs a version, tag, commit or branch. Define one before it",
    );
  }
  const ref = macros.offer(
    "ref",
    revisionOf(macros) || (forge === "github" ? "v" : "") + version,
  );
  const bare = (revisionOf(macros) || version).replace(/^v(?=\d)/, "").replaceAll("/", "-");
  const nested = (name: string, extension: string) => `archive/${ref}/${name}.${extension}`;
  const name = `${repo}-${ref}`;
  switch (forge) {
    case "github":
      return {
        extension: "tar.gz",
        name: `${repo}-${macros.offer("fileref", bare)}`,
        path: nested,
      };
    case "gitlab":
      return { extension: "tar.bz2", name, path: (...file) => `-/${nested(...file)}` };
    case "pagure": {
      const fork = parts[3] === "fork" ? parts.slice(4) : parts.slice(3);
      return { extension: "tar.gz", name: `${fork.join("-")}-${ref}`, path: nested };
    }
    case "gitea":
      return {
        extension: "tar.gz",
        name: macros.offer("fileref", ref.replaceAll("/", "-")),
        path: (_, extension) => `archive/${ref}.${extension}`,
        folder: repo,
      };
    case "sourcehut":
      return {
        extension: "tar.gz",
        name: `${repo}-${macros.offer("fileref", bare)}`,
        path: (name, extension) => `archive/${ref}.${extension}#/${name}.${extension}`,
        folder: name,
      };
    case "gitiles":
      return {
        extension: "tar.gz",
        name,
        path: (_, type) => `+archive/${ref}.${type}`,
        folder: "",
      };
    case "bitbucket": {
      if (!commit) throw new RpmkitError("A Bitbucket source needs its commit. Define %commit");
      const short = macros.offer("shortcommit", hasUnknown(commit) ? commit : commit.slice(0, 12));
      return {
        extension: "tar.bz2",
        name: `${macros.offer("owner", parts[3])}-${repo}-${short}`,
        path: (name, extension) => `get/${ref}.${extension}#/${name}.${extension}`,
      };
    }
  }
}

/** The kind of forge, and the repository's address without what may follow it. */
function identify(url: string): { forge: string; url: string } | undefined {
  const [, site, host, path] = /^([^:]+:\/\/([^/]+))\/([^?#]*)/.exec(url) ?? [];
  if (!site) return undefined;
  const parts = path.split("/").filter(Boolean);
  const found = (forge: string, count?: number) => ({
    forge,
    url: [site, ...parts.slice(0, count)].join("/"),
  });
  if (/^github[.-]/.test(host)) return found("github", 2);
  if (/^gitlab[.-]/.test(host)) return found("gitlab");
  if (/^pagure[.-]/.test(host)) return found("pagure");
  if (/^gitea[.-]|^codeberg\.org$/.test(host)) return found("gitea", 2);
  if (host === "code.googlesource.com") return found("gitiles");
  if (host === "git.sr.ht") return found("sourcehut", 2);
  if (host === "bitbucket.org") return found("bitbucket", 2);
}

/** What marks a snapshot in the release, such as `.20240131git0123abc`. A release has none. */
function snapshotOf(macros: NumberedMacros): string {
  const inputs = [revisionOf(macros), ...["commit", "version", "repo"].map((n) => macros.get(n))];
  const [ref, commit, version, repo] = inputs;
  const unknown = (ref === commit ? [ref] : inputs).find(hasUnknown);
  if (unknown) return unknown;
  const dotted = (text: string) => text.toLowerCase().replace(/[^a-z0-9]+/g, ".");
  let label = ref.slice(0, 7);
  if (ref !== commit) {
    label = dotted(ref);
    // Fedora drops the project's name only where it is one word.
    if (/^[a-z0-9.]+$/i.test(repo) && label.startsWith(repo.toLowerCase())) {
      label = label.slice(repo.length).replace(/^\./, "");
    }
    const release = dotted(version || "version").replaceAll(".", "\\.");
    label = label.replace(new RegExp(`^(v|version)?\\.?${release}(?=$|\\.(?!\\d))`), "").replace(
      /^\.+|\.+$/g,
      "",
    );
  }
  const mark = label && `${macros.get("date")}${macros.get("scm") || "%{scm}"}${label}`;
  return macros.isMain ? mark && `.${mark}` : (mark || version) && `.s${mark || version}`;
}

/** Works out a source's address, archive and folder from `%forgeurl` and its tag or commit. */
export function describeSource(macros: NumberedMacros): void {
  const given = macros.get("forgeurl");
  if (hasUnknown(given)) {
    for (const name of RESULTS.split(" ")) macros.offer(name, given);
    return;
  }
  const site = identify(given);
  const layout = site && layoutOf(site.forge, macros, site.url);
  if (layout) {
    macros.set("forgeurl", site.url);
    macros.offer("scm", "git");
    const extension = macros.offer("archiveext", layout.extension);
    const name = macros.offer("archivename", layout.name);
    macros.offer("archiveurl", `${site.url}/${layout.path(name, extension)}`);
    macros.offer("topdir", layout.folder ?? name);
  }
  const url = macros.get("archiveurl");
  const file = `${macros.get("archivename")}.${macros.get("archiveext") || "%{archiveext}"}`;
  macros.offer("forgesource", url.split("/").at(-1) === file ? url : `${url}#/${file}`);
  const top = macros.get("topdir");
  const folder = macros.offer("extractdir", top || macros.get("archivename") || "%{archivename}");
  macros.offer("forgesetupargs", `${top ? "" : "-c "}-n ${folder}`);
  const snapshot = snapshotOf(macros);
  if (snapshot) macros.offer("distprefix", snapshot);
}

function setup(call: Call, command: string, flags: string[]): string {
  return NumberedMacros.selected(call, "forgeurl").map((macros) => {
    const source = macros.isMain ? [] : [`-T -D -b ${macros.number}`];
    return call.expand([command, ...flags, ...source, macros.get("forgesetupargs")].join(" "));
  }).join("\n");
}

/** The version with the snapshot's mark, which then leaves the release. */
function forgeVersion(call: Call): string {
  const version = call.value("version0") || call.value("version");
  if (!version) throw new RpmkitError("%forgeversion needs a version. Define %version before it");
  const marks = NumberedMacros.selected(call, "forgeurl").map((macros) => {
    const mark = snapshotOf(macros);
    macros.set("distprefix", "");
    return mark;
  }).join("");
  return version + (marks && (call.has("p") ? "~" : "^") + marks.replace(/^\./, ""));
}

/** `%forgemeta`, `%forgesetup`, `%forgeautosetup` and `%forgeversion`. */
export function defineForge(context: MacroContext): void {
  defineFunction(context, "forgemeta", "z:isva", (call) => {
    NumberedMacros.selected(call, "forgeurl").forEach(describeSource);
    return "";
  });
  defineFunction(
    context,
    "forgesetup",
    "z:va",
    (call) => setup(call, "%setup", call.has("v") ? [] : ["-q"]),
  );
  defineFunction(context, "forgeautosetup", "z:vNS:p:q", (call) => {
    const flags = [..."vNSp"].filter((letter) => call.has(letter));
    return setup(call, "%autosetup", flags.map((letter) => `-${letter}${call.option(letter)}`));
  });
  defineFunction(context, "forgeversion", "pz:a", forgeVersion);
}
