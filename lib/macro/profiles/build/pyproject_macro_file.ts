import names from "../fedora/python.macros" with { type: "text" };
import pyproject from "./pyproject.macros" with { type: "text" };
import pyprojectLua from "./pyproject_lua.macros" with { type: "text" };
import python from "./python.macros" with { type: "text" };
import pythonLua from "./python_lua.macros" with { type: "text" };

/** The pyproject macros as a file for rpm. `base` adds the Python macros that they build on. */
export function pyprojectMacroFile({ base = true } = {}): string {
  return [...base ? [names, python, pythonLua] : [], pyprojectLua, pyproject].join("\n");
}
