"""A shop of six orders on two lines, with a poor plan, and a board's server as a user starts it."""

import http.client
import json
import os
import subprocess
import sys
from datetime import datetime, time
from urllib.parse import urlsplit

from ctrl_c import IN_ITS_OWN_TERMINAL, press_ctrl_c

import dueline

PLAN = {"North": ["A", "B", "C"], "South": ["D", "E", "F"]}


def march(day, hour, minute=0):
    return datetime(2027, 3, day, hour, minute)


def calendar(**periods):
    days = [dueline.Shift(weekday, time(8), time(16)) for weekday in range(5)]
    return dueline.Calendar(march(8, 8), shifts=days, **periods)


def shop(**changes):
    """In `PLAN`, North works 0-4, 5-8 and 9-11, so C is 7 hours late. South works 0-3, 3-5 and 6-10."""
    arguments = {
        "processing": [[4, 4], [3, 3], [2, 2], [3, 3], [2, 2], [None, 4]],
        "due": [march(9, 12), march(9, 16), march(8, 12), march(8, 16), march(9, 16), march(10, 16)],
        "weight": [1, 1, 5, 1, 1, 1],
        "names": list("ABCDEF"),
        "family": [0, 1, 0, 1, 1, 0],
        "family_names": ["Red", "Blue"],
        "setup": [[0, 1], [1, 0]],
        "precedence": [(3, 4)],
        "deadline": [None, None, None, None, None, march(9, 13)],
        "drop_cost": [None, 50, None, None, None, None],
        "lines": ["North", "South"],
        "calendar": calendar(),
        "columns": {"Customer": ["Mill", "Dairy", "Mill", "Yard", "Yard", "Dairy"]},
    }
    return dueline.Problem(**arguments | changes)


def saved(folder, problem=None, plan=PLAN):
    dueline.evaluate(problem or shop(), plan).save(folder / "week.json")
    return folder / "week.json"


def figures(schedule):
    return {"cost": schedule.cost, **schedule.measures._asdict(), "dropped": len(schedule.dropped)}


class Server:
    def __init__(self, folder, *arguments):
        self.process = subprocess.Popen(
            [sys.executable, "-m", "dueline", "board", "--no-browser", *map(str, arguments)],
            env=os.environ | {"DUELINE_BOARDS": str(folder / "boards")},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            **IN_ITS_OWN_TERMINAL,
        )
        self.address = self.process.stdout.readline().strip()
        assert self.address, self.process.communicate()[1]
        self.url = urlsplit(self.address)

    def request(self, name, fields=None, *, headers=(), path=None):
        """Return the status, the headers and the body. `fields` make it a POST."""
        connection = http.client.HTTPConnection("127.0.0.1", self.url.port, timeout=60)
        body = fields if fields is None or isinstance(fields, bytes) else json.dumps(fields)
        connection.request(
            "GET" if body is None else "POST", path or self.url.path + name, body, dict(headers)
        )
        with connection.getresponse() as response:
            answer = response.status, response.headers, response.read()
        connection.close()
        return answer

    def view(self):
        return json.loads(self.request("view")[2])

    def end(self, how=press_ctrl_c):
        """Return the exit status and what was said on standard error."""
        how(self.process)
        said = self.process.communicate(timeout=30)[1]
        return self.process.returncode, said

    def kill(self):
        self.end(subprocess.Popen.kill)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.returncode is None:
            self.kill()
