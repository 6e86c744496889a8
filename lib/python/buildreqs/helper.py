"""Answers one question that only Python can: python -c THIS REQUEST_JSON ANSWER_FILE."""
import sys

# A project's own json.py or platform.py must not shadow the standard library.
sys.path[:] = [folder for folder in sys.path if folder]

import importlib
import json
import os


class Refusal(Exception):
    """A failure with a message for the user, who needs no traceback."""


def probe(scratch):
    import platform
    from importlib import metadata

    info = sys.implementation.version
    version = "%d.%d.%d" % info[:3]
    if info.releaselevel != "final":
        version += info.releaselevel[0] + str(info.serial)
    found = [dist.metadata or {} for dist in metadata.distributions()]
    return {
        "installed": [[m["Name"], m["Version"]] for m in found if m.get("Name") and m.get("Version")],
        "markers": {
            "implementation_name": sys.implementation.name,
            "implementation_version": version,
            "os_name": os.name,
            "platform_machine": platform.machine(),
            "platform_python_implementation": platform.python_implementation(),
            "platform_release": platform.release(),
            "platform_system": platform.system(),
            "platform_version": platform.version(),
            "python_full_version": platform.python_version().rstrip("+"),
            "python_version": "%d.%d" % sys.version_info[:2],
            "sys_platform": sys.platform,
        },
    }


def find_hook(name, backend, path):
    sys.path[:0] = [os.path.abspath(folder) for folder in path]
    module, _, attributes = backend.partition(":")
    try:
        found = importlib.import_module(module)
        for attribute in filter(None, attributes.split(".")):
            found = getattr(found, attribute)
    except (ImportError, AttributeError) as error:
        raise Refusal("Cannot load the build backend %s: %s" % (backend, error))
    return getattr(found, name, None)


def get_requires_for_build_wheel(backend, path, settings, scratch):
    hook = find_hook("get_requires_for_build_wheel", backend, path)
    return [str(line) for line in hook(config_settings=settings)] if hook else []


def prepare_metadata_for_build_wheel(backend, path, settings, scratch):
    hook = find_hook("prepare_metadata_for_build_wheel", backend, path)
    if not hook:
        raise Refusal(
            "The build backend %s cannot give metadata without a build. "
            "Pass -p to read pyproject.toml, -w to build the wheel, or -R" % backend
        )
    file = os.path.join(scratch, hook(scratch, config_settings=settings), "METADATA")
    with open(file, "rb") as metadata:
        return {"file": file, "text": metadata.read().decode("utf-8", "replace")}


def build_wheel(backend, path, settings, scratch, wheeldir=None):
    import zipfile

    hook = find_hook("build_wheel", backend, path)
    if not hook:
        raise Refusal("The build backend %s has no build_wheel hook" % backend)
    folder = wheeldir or scratch
    os.makedirs(folder, exist_ok=True)
    file = os.path.join(folder, hook(folder, config_settings=settings))
    with zipfile.ZipFile(file) as wheel:
        for name in wheel.namelist():
            if name.count("/") == 1 and name.endswith(".dist-info/METADATA"):
                return {"file": file, "text": wheel.read(name).decode("utf-8", "replace")}
    raise Refusal("%s holds no METADATA" % file)


def require_own_config(file):
    """tox also looks in parent folders, and tox 4 goes on with no configuration at all."""
    if not os.path.isfile(file) or not os.path.samefile(os.path.dirname(file), "."):
        raise Refusal("The project has no tox configuration. Leave out -t and -e")


def tox3(envs):
    from tox import config as configuration, exception

    provisioned = True
    try:
        config = configuration.parseconfig(["-e", ",".join(envs)])
    except exception.MissingRequirement as missing:
        config, provisioned = missing.config, False
    except exception.Error as error:
        raise Refusal("tox: %s" % error)
    require_own_config(str(config.toxinipath))
    least = ["tox >= " + config.minversion] if config.minversion else []
    answer = {"requires": least + config.requires, "provisioned": provisioned, "envs": []}
    for name in config.envlist if provisioned else []:
        if name not in config.envconfigs:
            raise Refusal("tox has no environment %s" % name)
        env = config.envconfigs[name]
        deps = [dep.name for dep in env.deps]
        answer["envs"].append({"name": name, "deps": deps, "extras": env.extras, "groups": []})
    return answer


def tox4(envs, scratch):
    import configparser
    import subprocess

    missing = os.path.join(scratch, "provision.json")
    keys = ["deps", "extras", "dependency_groups", "requires", "config_file_path"]
    command = [sys.executable, "-m", "tox", "config", "--colored", "no", "--core"]
    command += ["--workdir", scratch, "--no-provision", missing, "-e", ",".join(envs), "-k", *keys]
    done = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8")
    if os.path.exists(missing):
        with open(missing, encoding="utf-8") as file:
            wanted = json.load(file)
        least = ["tox >= " + wanted["minversion"]] if wanted.get("minversion") else []
        return {"requires": least + wanted["requires"], "provisioned": False, "envs": []}
    if done.returncode:
        raise Refusal("tox failed: " + done.stdout.strip())
    config = configparser.ConfigParser(interpolation=None)
    # Log lines may come before the first section.
    config.read_string(done.stdout[("\n" + done.stdout).index("\n["):])
    require_own_config(config["tox"]["config_file_path"])

    def lines(section, key):
        value = config[section].get(key, "")
        if "# Exception: " in value:
            raise Refusal("tox cannot read %s of %s: %s" % (key, section, value))
        return [line for line in value.splitlines() if line]

    return {
        "requires": lines("tox", "requires"),
        "provisioned": True,
        "envs": [
            {
                "name": section.partition(":")[2],
                "deps": lines(section, "deps"),
                "extras": lines(section, "extras"),
                "groups": lines(section, "dependency_groups"),
            }
            for section in config.sections()
            if section.startswith("testenv:")
        ],
    }


def read_tox(envs, scratch):
    try:
        import tox
    except ImportError as error:
        raise Refusal("Cannot load tox: %s. Install it for %s" % (error, sys.executable))
    return tox3(envs) if tox.__version__.startswith("3.") else tox4(envs, scratch)


def main():
    request, answer_file = json.loads(sys.argv[1]), sys.argv[2]
    del sys.argv[1:]
    # What a hook or its children print is a log, never a result.
    os.dup2(2, 1)
    try:
        answer = {"value": globals()[request["call"]](**request["arguments"])}
    except Refusal as refusal:
        answer = {"refusal": str(refusal)}
    with open(answer_file, "w", encoding="utf-8") as file:
        json.dump(answer, file)


main()
