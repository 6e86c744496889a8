/** A release of a distribution that has a built-in profile. */
export interface Release {
  family: "fedora" | "epel";
  number: number;
  /** The version of its main Python. */
  python: string;
}

/** The profiles, by the names that `--distro` takes. */
export const RELEASES: Readonly<Record<string, Release>> = {
  "fedora-42": { family: "fedora", number: 42, python: "3.13" },
  "fedora-43": { family: "fedora", number: 43, python: "3.14" },
  "fedora-44": { family: "fedora", number: 44, python: "3.14" },
  "epel-9": { family: "epel", number: 9, python: "3.9" },
  "epel-10": { family: "epel", number: 10, python: "3.12" },
};
