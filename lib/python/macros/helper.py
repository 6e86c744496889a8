"""The steps of the pyproject macros that belong in the target Python. It needs 3.8 or later."""
import sys

# Nothing is imported from the current folder, which holds the project's sources.
sys.path[:] = [folder for folder in sys.path if folder]

import json
import os
import re

LAUNCHER = """#!python
import sys

from {module} import {head}

if __name__ == "__main__":
    sys.exit({target}())
"""


def with_shebang(script, python, flags):
    """Points a Python script at the interpreter. It keeps its own flags, after ours."""
    line, newline, rest = script.partition(b"\n")
    found = re.fullmatch(rb"#!(?:.*?[/ ])?pythonw?[\d.]*(?:\s+-(\S.*?))?\s*", line)
    if not found:
        return script
    own = (found[1] or b"").decode()
    switches = re.match("[^WX ]*", own)[0]
    merged = "".join(flag for flag in flags if flag not in switches) + own
    return os.fsencode("#!" + python + (" -" + merged if merged else "")) + newline + rest


def launchers(text):
    """The name and text of each program that entry_points.txt declares."""
    import configparser

    groups = configparser.ConfigParser(delimiters="=", interpolation=None)
    groups.optionxform = str
    groups.read_string(text)
    for group in ("console_scripts", "gui_scripts"):
        for name, value in groups.items(group) if groups.has_section(group) else ():
            found = re.fullmatch(r"([\w.]+)\s*:\s*((\w+)[\w.]*)\s*(\[.*\])?", value)
            if not found:
                sys.exit("The entry point %s = %s is not MODULE:FUNCTION" % (name, value))
            yield name, LAUNCHER.format(module=found[1], target=found[2], head=found[3]).encode()


def read_wheel(archive):
    """The .dist-info folder's name, the scheme key of the wheel's root, and its members."""
    import email

    infos = [n[:-6] for n in archive.namelist() if re.fullmatch(r"[^/]+\.dist-info/WHEEL", n)]
    if len(infos) != 1:
        sys.exit("%s must hold one .dist-info/WHEEL" % archive.filename)
    fields = email.message_from_bytes(archive.read(infos[0] + "/WHEEL"))
    if not fields.get("Wheel-Version", "").startswith("1."):
        sys.exit("%s is not a wheel of version 1" % archive.filename)
    home = "purelib" if fields.get("Root-Is-Purelib", "").strip().lower() == "true" else "platlib"
    members = []
    for member in archive.infolist():
        if member.is_dir() or re.fullmatch(r"[^/]+\.dist-info/RECORD(\.\w+)?", member.filename):
            continue
        data = re.fullmatch(r"[^/]+\.data/([^/]+)/(.+)", member.filename)
        key, name = data.groups() if data else (home, member.filename)
        members.append((key, name, member))
    return infos[0], home, members


def within(folder, name):
    if name.startswith("/") or ".." in name.split("/"):
        sys.exit("The wheel's file %s lies outside its folder" % name)
    return os.path.normpath(os.path.join(folder, name))


def write(path, content, executable=False):
    os.makedirs(os.path.dirname(path), exist_ok=True)
    with open(path, "wb") as file:
        file.write(content)
    os.chmod(path, 0o755 if executable else 0o644)


def compile_module(root, path):
    """Writes bytecode that is tied to the source's hash, so that rpm may change its time."""
    import py_compile

    mode = py_compile.PycInvalidationMode.CHECKED_HASH
    for level in (0, 1):
        try:
            py_compile.compile(
                root + path, dfile=path, doraise=True, optimize=level, invalidation_mode=mode
            )
        except py_compile.PyCompileError as error:
            print("warning: %s is not compiled: %s" % (path, error.exc_value), file=sys.stderr)
            return


def install_wheel(wheel, root, scheme, python, flags, record, answer):
    """Installs by the given scheme, whichever one this Python's distributor prefers."""
    import csv
    import shutil
    import sysconfig
    import zipfile

    if not os.path.isabs(python):
        python = shutil.which(python)
    paths = []

    def put(key, name, content, executable=False):
        if key not in scheme:
            sys.exit("%s has files for the unknown place %s" % (wheel, key))
        path = within(scheme[key], name)
        if os.path.dirname(path) == scheme["scripts"]:
            content, executable = with_shebang(content, python, flags), True
        write(root + path, content, executable)
        paths.append(path)
        if key.endswith("lib") and path.endswith(".py") and not name.startswith(info + "/"):
            compile_module(root, path)

    with zipfile.ZipFile(wheel) as archive:
        info, home, members = read_wheel(archive)
        include = "include/python" + sysconfig.get_python_version() + sys.abiflags
        scheme["headers"] = os.path.join(scheme["data"], include, info.split("-")[0])
        for key, name, member in members:
            put(key, name, archive.read(member), member.external_attr >> 16 & 0o111)
            if name == info + "/entry_points.txt":
                for program, text in launchers(archive.read(member).decode()):
                    put("scripts", program, text)
    put(home, info + "/INSTALLER", b"rpm\n")
    with open(record, "w", encoding="utf-8", newline="") as file:
        rows = ((os.path.relpath(path, scheme[home]), "", "") for path in sorted(set(paths)))
        csv.writer(file).writerows(rows)
    write(os.path.abspath(answer), os.fsencode(os.path.join(scheme[home], info)))


def unpack_wheel(wheel, folder):
    import zipfile

    with zipfile.ZipFile(wheel) as archive:
        for key, name, member in read_wheel(archive)[2]:
            if key.endswith("lib"):
                write(within(folder, name), archive.read(member), member.external_attr >> 16 & 0o111)


def check_imports(modules, sites):
    import importlib
    import site
    import traceback

    sys.path[:0] = sites
    for folder in sites:
        site.addsitedir(folder)
    del sys.argv[1:]
    failed = []
    for name in modules:
        print("Importing", name, file=sys.stderr, flush=True)
        try:
            importlib.import_module(name)
        except (Exception, SystemExit):
            traceback.print_exc()
            failed.append(name)
    if failed:
        sys.exit("Cannot import " + ", ".join(failed))


def run_tox(envs, more):
    """Without tox-current-env, an offline environment that sees the system's packages stands in."""
    import importlib.util
    import subprocess

    if importlib.util.find_spec("tox_current_env"):
        flags = ["--current-env", "--assert-config"]
    else:
        flags = ["--sitepackages", "--skip-pkg-install"]
        os.environ["PIP_NO_INDEX"] = "1"
    sys.exit(subprocess.call([sys.executable, "-m", "tox", "-q", "--recreate", *flags, "-e", envs, *more]))


with open(sys.argv[2], encoding="utf-8") as request:
    arguments = json.load(request)
globals()[sys.argv[1]](**arguments)
