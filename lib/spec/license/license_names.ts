import { loadSpdx } from "./spdx.ts";

/** Names from trove classifiers, Fedora's former list and common use that mean one licence. */
const NAMES: Record<string, string[]> = {
  "0BSD": ["Zero-Clause BSD (0BSD)"],
  "AGPL-3.0-or-later": ["AGPLv3+", "GNU Affero General Public License v3 or later (AGPLv3+)"],
  "Apache-2.0": ["ASL 2.0", "Apache 2", "Apache 2.0", "Apache Software License 2.0"],
  "Artistic-2.0": ["Artistic 2.0"],
  "BSD-2-Clause": ["BSD 2-Clause", "2-Clause BSD", "Simplified BSD"],
  "BSD-3-Clause": ["BSD 3-Clause", "3-Clause BSD", "New BSD", "Modified BSD"],
  "BSL-1.0": ["Boost", "Boost Software License 1.0 (BSL-1.0)"],
  "CC0-1.0": ["CC0", "CC0 1.0 Universal (CC0 1.0) Public Domain Dedication"],
  "EPL-1.0": ["Eclipse Public License 1.0 (EPL-1.0)"],
  "EPL-2.0": ["Eclipse Public License 2.0 (EPL-2.0)"],
  "EUPL-1.1": ["European Union Public Licence 1.1 (EUPL 1.1)"],
  "EUPL-1.2": ["European Union Public Licence 1.2 (EUPL 1.2)"],
  "GPL-1.0-or-later": ["GPL+"],
  "GPL-2.0-or-later": ["GPLv2+", "GPL-2.0+", "GNU General Public License v2 or later (GPLv2+)"],
  "GPL-3.0-or-later": ["GPLv3+", "GPL-3.0+", "GNU General Public License v3 or later (GPLv3+)"],
  "HPND": ["Historical Permission Notice and Disclaimer (HPND)"],
  "ISC": ["ISC License (ISCL)"],
  "LGPL-2.1-or-later": ["LGPLv2.1+", "LGPL-2.1+"],
  "LGPL-3.0-or-later": [
    "LGPLv3+",
    "LGPL-3.0+",
    "GNU Lesser General Public License v3 or later (LGPLv3+)",
  ],
  "MIT": ["MIT License", "Expat"],
  "MIT-0": ["MIT No Attribution License (MIT-0)"],
  "MPL-1.1": ["MPLv1.1", "Mozilla Public License 1.1 (MPL 1.1)"],
  "MPL-2.0": ["MPLv2.0", "MPL 2.0", "Mozilla Public License 2.0 (MPL 2.0)"],
  "NCSA": ["University of Illinois/NCSA Open Source License"],
  "OFL-1.1": ["SIL Open Font License 1.1 (OFL-1.1)"],
  "PostgreSQL": ["PostgreSQL License"],
  "Unlicense": ["The Unlicense", "The Unlicense (Unlicense)"],
  "UPL-1.0": ["Universal Permissive License (UPL)"],
  "Zlib": ["zlib/libpng License"],
};

function essence(name: string): string {
  return name.toLowerCase().replace(/\b(the|licen[cs]e|version)\b|[\s,-]/g, "");
}

/**
 * The SPDX expression for a licence's name, a trove classifier or an expression in any case.
 * A name that leaves the licence open (`BSD`, `Apache`, `GPLv2`: only, or later?) has none.
 */
export async function licenseToSpdx(name: string): Promise<string | undefined> {
  const text = name.replace(/^License ::(.*::)?/, "").trim();
  const { canonical, deprecated } = (await loadSpdx())(text);
  if (canonical && !deprecated.length) return canonical;
  const key = essence(text);
  return Object.keys(NAMES).find((id) => NAMES[id].some((known) => essence(known) === key));
}
