import { UsageError } from "../../base/mod.ts";
import { environmentOf, type MacroSettings } from "./macro_settings.ts";
import { exists, SYSTEM_CONFIG_DIR } from "./search_path.ts";

/** The releases of Fedora that have a profile. */
export const FEDORA_RELEASES = { oldest: 42, newest: 44 };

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

/** The NN of `fedora-NN`. */
export function fedoraRelease(distro: string): number | undefined {
  const release = Number(/^fedora-(\d+)$/.exec(distro)?.[1]);
  const { oldest, newest } = FEDORA_RELEASES;
  return release >= oldest && release <= newest ? release : undefined;
}

/** The distribution that the settings name, or else the default. */
export function resolveDistro(settings: MacroSettings): string {
  const { distro } = settings;
  const { oldest, newest } = FEDORA_RELEASES;
  if (distro === undefined) {
    if (settings.macros !== undefined) return "none";
    const host = environmentOf(settings).RPM_CONFIGDIR || isRpmDistribution();
    return host ? "host" : `fedora-${newest}`;
  }
  if (distro === "none" || distro === "host" || fedoraRelease(distro)) return distro;
  throw new UsageError(
    `Unknown distribution "${distro}". Use none, host, or fedora-${oldest} to fedora-${newest}`,
  );
}
