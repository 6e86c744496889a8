import { type Database, dependencyKeys, findPackages } from "../../database/mod.ts";
import { filePaths, type Header, Tag } from "../../header/mod.ts";
import {
  type Dependency,
  formatDependency,
  isRich,
  type Provider,
  rangesOverlap,
  satisfies,
  Sense,
} from "../../requirement/mod.ts";
import { identityOf, labelOf } from "../plan/identity.ts";
import { leavesOf } from "../plan/provider_index.ts";

/** A dependency that the installed packages break. */
export interface BrokenDependency {
  kind: "requires" | "conflicts" | "obsoletes";
  dependency: string;
  /** The package that declares it. */
  package: string;
  installed: boolean;
}

/** Checks packages' dependencies against one database. */
export class DependencyVerifier {
  readonly #database: Database;
  readonly #provides = new Map<Header, Dependency[]>();
  readonly #providers = new Map<string, Set<Header>>();
  readonly #fileOwners = new Map<string, Header[]>();
  readonly #objections: { kind: "conflicts" | "obsoletes"; owner: Header; to: Dependency }[] = [];

  constructor(database: Database) {
    this.#database = database;
    for (const { header } of database.packages) {
      for (const { name } of this.#providesOf(header)) {
        this.#providers.set(name, (this.#providers.get(name) ?? new Set<Header>()).add(header));
      }
      for (const kind of ["conflicts", "obsoletes"] as const) {
        for (const to of header.dependencies(kind)) {
          this.#objections.push({ kind, owner: header, to });
        }
      }
    }
  }

  /** What a package lacks, what it objects to, and what objects to it. */
  verify(header: Header, installed: boolean): BrokenDependency[] {
    const broken = new Map<string, BrokenDependency>();
    const add = (kind: BrokenDependency["kind"], what: Dependency, owner: Header): void => {
      const one = {
        kind,
        dependency: formatDependency(what),
        package: labelOf(owner),
        installed: installed || owner !== header,
      };
      broken.set(JSON.stringify(one), one);
    };
    const lasting = new Set(dependencyKeys(header, "requires").map(({ index }) => index));
    for (const [i, need] of header.dependencies("requires").entries()) {
      if (need.flags & (Sense.RPMLIB | Sense.MISSINGOK) || need.name.startsWith("rpmlib(")) {
        continue;
      }
      if (installed && !lasting.has(i)) continue;
      if (!this.#holds(need, { plus: header })) add("requires", need, header);
    }
    for (const to of header.dependencies("conflicts")) {
      if (this.#holds(to, isRich(to) ? {} : { minus: header })) add("conflicts", to, header);
    }
    for (const to of header.dependencies("obsoletes")) {
      const found = this.#database.packages.some(({ header: other }) =>
        other !== header && other.string(Tag.NAME) === to.name &&
        rangesOverlap(identityOf(other), to)
      );
      if (found) add("obsoletes", to, header);
    }
    const self = identityOf(header);
    for (const { kind, owner, to } of this.#objections) {
      if (owner === header) continue;
      const applies = kind === "obsoletes"
        ? rangesOverlap(self, to)
        : leavesOf(to).some((leaf) => this.#offers(header, leaf)) &&
          this.#holds(to, { plus: header });
      if (applies) add(kind, to, owner);
    }
    return [...broken.values()];
  }

  #providesOf(header: Header): Dependency[] {
    if (!this.#provides.has(header)) this.#provides.set(header, header.dependencies("provides"));
    return this.#provides.get(header)!;
  }

  #ownersOf(name: string): Header[] {
    if (!name.startsWith("/")) return [];
    if (!this.#fileOwners.has(name)) {
      const owners = findPackages(this.#database, "whatprovides", name);
      this.#fileOwners.set(name, owners.map(({ header }) => header));
    }
    return this.#fileOwners.get(name)!;
  }

  #hasFile(header: Header, name: string): boolean {
    if (!name.startsWith("/")) return false;
    return header.has(Tag.FILESTATES)
      ? this.#ownersOf(name).includes(header)
      : filePaths(header).includes(name);
  }

  #offers(header: Header, wanted: Dependency): boolean {
    return this.#providesOf(header).some((one) => rangesOverlap(one, wanted)) ||
      this.#hasFile(header, wanted.name);
  }

  /** Whether a dependency is true of the installed packages, with one more or one fewer. */
  #holds(dependency: Dependency, { plus, minus }: { plus?: Header; minus?: Header }): boolean {
    const names = leavesOf(dependency).map(({ name }) => name);
    const candidates = new Set(
      names.flatMap((name) => [...this.#providers.get(name) ?? [], ...this.#ownersOf(name)]),
    );
    if (plus) candidates.add(plus);
    if (minus) candidates.delete(minus);
    const providers = [...candidates].map((header): Provider => [
      ...this.#providesOf(header).filter(({ name }) => names.includes(name)),
      ...names.filter((name) => this.#hasFile(header, name))
        .map((name) => ({ name, flags: Sense.ANY, version: "" })),
    ]);
    return satisfies(dependency, providers);
  }
}
