"""The command in real processes. They are forked, which spares each a second or two of imports."""

import gc
import multiprocessing
import os
import re
import signal
import sys
import tempfile
from datetime import datetime, timedelta
from itertools import count

from sqlalchemy import Engine, event

import planner.cli.app  # noqa: F401
from planner.cli import main

FORK = multiprocessing.get_context("fork")
KILLED = -signal.SIGKILL


class Command:
    def __init__(self, plant, *arguments, prepare=lambda: None):
        """`prepare` runs in the new process, before the command."""
        self._output = tempfile.TemporaryFile("w+", buffering=1)  # noqa: SIM115
        argv = ["taktwheel", *arguments, "-c", str(plant.config)]
        self.process = FORK.Process(target=self._main, args=(argv, prepare))
        self.process.start()

    def _main(self, argv, prepare):
        gc.freeze()  # or its first collection copies all of the parent's memory
        sys.argv, sys.stdout, sys.stderr = argv, self._output, self._output
        prepare()
        main()

    def wait(self):
        """The exit status and all that it printed."""
        self.process.join(60)
        self.process.kill()
        self.process.join()
        with self._output:
            self._output.seek(0)
            return self.process.exitcode, self._output.read()


def start_run(plant, day, prepare=lambda: None):
    return Command(plant, "run", "--as-of", as_of(day), prepare=prepare)


def as_of(day):
    return (datetime(2027, 1, 4, 6) + timedelta(days=day)).isoformat()


def before_statement(pattern, number, action):
    """A `prepare` that acts just before the process's nth statement of that pattern. A commit counts too."""

    def prepare():
        seen = count(1)

        def notice(statement):
            if re.match(pattern, statement.strip()) and next(seen) == number:
                action()

        event.listen(Engine, "before_cursor_execute", lambda _, __, statement, *___: notice(statement))
        event.listen(Engine, "commit", lambda _: notice("COMMIT"))

    return prepare


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def freeze():
    os.kill(os.getpid(), signal.SIGSTOP)
