"""Finding a task: a shipped one by its name, or a user's in a Python file."""

from importlib import import_module
from pathlib import Path

from agents.neural.signature import Signature
from agents.skills.skill import Skill
from agents.tactic.importer import PrivateCopy
from agents.tactic.modules import ModuleReader, main_module_name
from basics import extras
from basics.errors import UserError, printable
from basics.user_code import name_failure, place_of_failure
from lab.learning.rewards import terms_of
from lab.learning.task import Task

# Each task's module in this package, and its class. The T1's modules need MuJoCo, so all are imported on demand.
SHIPPED_TASKS = {
    "simspark": {
        "run": (".nao.run_task", "RunTask"),
        "strike": (".nao.strike_task", "StrikeTask"),
        "approach": (".nao.approach_task", "ApproachTask"),
        "kick": (".nao.kick_task", "KickTask"),
    },
    "mujoco": {
        "walk": (".t1.walk_task", "WalkTask"),
        "strike": (".t1.strike_task", "StrikeTask"),
    },
}

_loaded: dict[Path, tuple[ModuleReader, PrivateCopy]] = {}  # A task's modules must live for as long as it may import.


def find_task(name: str, platform: str | None = None) -> type[Task]:
    """Return the shipped task of that name, or the `TASK` of that file. A file's task must be for the `platform`."""
    shipped = SHIPPED_TASKS[platform or "simspark"]
    if name in shipped:
        if platform == "mujoco":
            extras.require("mujoco")
        module, class_name = shipped[name]
        task: type[Task] = getattr(import_module(module, __package__), class_name)
        return task
    path = Path(name)
    if path.suffix != ".py":
        raise UserError(_no_such_task(name, platform or "simspark"))
    if not path.is_file():
        raise UserError(f"There is no file {printable(name)}.")
    task = _checked(_load(path), path)
    _check_platform(task, platform, path)
    return task


def task_files(path: Path) -> list[Path]:
    """Return the file of a task that `find_task` has loaded, and then the user's files that it imports."""
    reader, _ = _loaded[path.absolute()]
    imported = {module.path for module in reader.modules.values() if module.text is not None}
    return [path, *sorted(imported - {path.absolute()})]


def explain_failure(error: BaseException) -> UserError | None:
    """Return an error that names the line of a user's task or skill that `error` came from, if it came from one."""
    files = [str(module.path) for reader, _ in _loaded.values() for module in reader.modules.values()]
    place = place_of_failure(error, files)
    return UserError(f"{place}: {name_failure(error)}") if place else None


def _no_such_task(name: str, platform: str) -> str:
    for other, tasks in SHIPPED_TASKS.items():
        if name in tasks:
            return f"'{name}' is a skill of the platform {other}. Add --platform {other}."
    names = ", ".join(SHIPPED_TASKS[platform]) + (" or pose-filter" if platform == "simspark" else "")
    return f"There is no skill '{printable(name)}'. Choose {names}, or give a recipe or your own .py file."


def _load(path: Path) -> object:
    """Run the file, which may import those beside it, and return its `TASK`."""
    reader = ModuleReader(path.absolute())
    modules = PrivateCopy(reader.find)
    _loaded[path.absolute()] = reader, modules
    try:
        return getattr(modules.load(main_module_name(path)), "TASK", None)
    except UserError:
        raise
    except (Exception, SystemExit) as error:
        raise explain_failure(error) or UserError(f"{path}: {name_failure(error)}") from error


def _checked(task: object, path: Path) -> type[Task]:
    if not (isinstance(task, type) and issubclass(task, Task)):
        raise UserError(f"{path} must set TASK to a subclass of eleven.learning.Task.")
    has_signature = isinstance(getattr(task, "signature", None), Signature)
    if task.skill is None:
        if not has_signature or task.observe is Task.observe or task.step is Task.step:
            raise UserError(
                f"The TASK of {path} must name its `skill`, or else must define signature, observe and step."
            )
    elif not (isinstance(task.skill, type) and issubclass(task.skill, Skill) and has_signature):
        raise UserError(f"The `skill` of the TASK of {path} must be a subclass of Skill that has a `signature`.")
    elif task.step is Task.step and not task.rewards:
        raise UserError(
            f"The TASK of {path} has no `rewards`. Give each term a weight there, and a method reward_NAME."
        )
    terms_of(task)
    return task


def _check_platform(task: type[Task], wanted: str | None, path: Path) -> None:
    """Raise UserError unless the task's class, its signature and the `wanted` platform all name the same robot."""
    platform = task.signature.platform
    if platform not in SHIPPED_TASKS:
        raise UserError(f"In {path}, the signature's platform must be simspark or mujoco, not {printable(platform)}.")
    if "mujoco" in (wanted, task.platform) and platform != "mujoco":
        raise UserError(
            f"{path} is a task for the NAO. A task for the T1 derives from eleven.learning.T1Task, and its skill's"
            ' signature says so: Signature(..., platform="mujoco").'
        )
    if "simspark" in (wanted, task.platform) and platform != "simspark":
        raise UserError(f"{path} has a skill for the T1, so it trains with --platform mujoco and derives from T1Task.")
