import { UsageError } from "../../base/mod.ts";
import { type Release, RELEASES } from "../profiles/release.ts";
import { environmentOf, type MacroSettings } from "./macro_settings.ts";
import { exists, SYSTEM_CONFIG_DIR } from "./search_path.ts";

const DEFAULT_PROFILE = "fedora-44";
const RPM_DATABASES = ["/usr/lib/sysimage/rpm", "/var/lib/rpm"];
const RPM_FAMILIES =
  /^ID(_LIKE)?=.*\b(fedora|rhel|centos|suse|mageia|mandriva|altlinux|mariner|azurelinux|openeuler|photon|amzn)\b/im;

/** Whether rpm manages this system. Debian's `rpm` package alone does not make it so. */
function isRpmDistribution(): boolean {
  if (!exists(`${SYSTEM_CONFIG_DIR}/macros`) || !RPM_DATABASES.some(exists)) return false;
  try {
    return RPM_FAMILIES.test(Deno.readTextFileSync("/etc/os-release"));
  } catch {
    return false;
  }
}

/** The release that a profile's name stands for. */
export function releaseOf(distro: string): Release | undefined {
  return Object.hasOwn(RELEASES, distro) ? RELEASES[distro] : undefined;
}

/** The distribution that the settings name, or else the default. */
export function resolveDistro(settings: MacroSettings): string {
  const { distro } = settings;
  if (distro === undefined) {
    if (settings.macros !== undefined) return "none";
    const host = environmentOf(settings).RPM_CONFIGDIR || isRpmDistribution();
    return host ? "host" : DEFAULT_PROFILE;
  }
  if (distro === "none" || distro === "host" || releaseOf(distro)) return distro;
  const names = ["none", "host", ...Object.keys(RELEASES)].join(", ");
  throw new UsageError(`Unknown distribution "${distro}". Use one of: ${names}`);
}
