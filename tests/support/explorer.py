"""Starting `kpension explore` in a process of its own, and asking it things."""

import http.client
import json
import re
import subprocess
import sys
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

_PROGRAM = Path(__file__).parents[1] / "explorer/few_people.py"


@dataclass
class Explorer:
    process: subprocess.Popen
    greeting: str
    port: int

    @property
    def address(self):
        return f"http://127.0.0.1:{self.port}/"

    def get(self, path, **headers):
        """Its status, headers and text."""
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)) as line:
            line.request("GET", path, headers={k.replace("_", "-"): v for k, v in headers.items()})
            response = line.getresponse()
            return response.status, response.headers, response.read().decode()

    def results(self, query):
        return json.loads(self.get(f"/results?{query}")[2])


@contextmanager
def exploring(folder, *arguments):
    command = [sys.executable, _PROGRAM, "explore", "--no-browser", "--port", "0", *arguments]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, cwd=folder, start_new_session=True, **pipes) as process:
        try:
            greeting = process.stdout.readline()
            assert greeting, process.stderr.read()
            yield Explorer(process, greeting, int(re.search(r"127\.0\.0\.1:(\d+)/", greeting)[1]))
        finally:
            process.kill()
