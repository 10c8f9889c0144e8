"""The command and its server: who is let in, and what outlives it."""

import json
import re
import socket

import pytest
from small_shop import PLAN, Server, saved, shop

import dueline
from dueline import cli


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("board")
    with Server(folder, saved(folder)) as running:
        yield running


def names(view):
    return {line["name"]: line["names"] for line in view["plan"]["lines"]}


def test_the_first_line_is_an_address_on_this_computer_with_a_key(server):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[\w-]{32}/", server.address)
    assert names(server.view()) == PLAN


def test_the_server_listens_on_loopback_alone(server):
    psutil = pytest.importorskip("psutil")
    started = psutil.Process(server.process.pid)  # on Windows, a launcher
    sockets = [each for process in [started, *started.children()] for each in process.net_connections()]
    listening = [each for each in sockets if each.status == "LISTEN"]
    assert [each.laddr.ip for each in listening] == ["127.0.0.1"]


@pytest.mark.parametrize("path", ["/", "/view", "/main.js", "/wrong/view", "/%C3%A9/", "//view"])
def test_a_request_without_the_key_is_refused(server, path):
    status, _, body = server.request("", path=path)
    assert status == 403
    assert server.url.path.strip("/").encode() not in body


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.invalid"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://other.invalid"},
        {"Origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_is_refused_even_with_the_key(server, headers):
    move = {"revision": server.view()["revision"], "name": "A", "line": "South"}
    assert (
        server.request("view", headers=headers)[0] == server.request("move", move, headers=headers)[0] == 403
    )
    assert names(server.view()) == PLAN


@pytest.mark.parametrize("name", ["../routes.py", "..%2Froutes.py", "page/main.js", "plan.py"])
def test_only_the_pages_own_files_are_served(server, name):
    assert (server.request("main.js")[0], server.request(name)[0]) == (200, 404)


def test_the_page_may_load_only_its_own_files(server):
    policy = server.request("")[1]["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert not re.search(r"unsafe|\*|http", policy)
    assert "script-src" not in server.request("plan.html")[1]["Content-Security-Policy"]


@pytest.mark.parametrize(
    "body", [b"", b"[1]", b"\xff", b"[" * 50_000, b'{"revision": NaN}', b" " * 100_001], ids=len
)
def test_a_malformed_request_gets_a_message(server, body):
    status, _, answer = server.request("move", body)
    assert status == 400
    assert "fault in dueline" not in json.loads(answer)["error"]


def test_a_bad_upload_is_refused_under_its_own_name_and_written_nowhere(server, tmp_path):
    query = f"as=other&revision={server.view()['revision']}&title={tmp_path}/orders.csv"
    status, _, answer = server.request(f"upload?{query}", b"Order,Hours,Due\nA,many,5\nB,2,3\n")
    assert status == 400
    assert re.search(r"orders\.csv.*many", json.loads(answer)["error"])
    assert b"uploaded-orders" not in answer
    assert list(tmp_path.iterdir()) == []


def test_an_upload_past_the_readers_limit_is_refused(server):
    status, _, answer = server.request("upload?title=a.csv", b"x", headers={"Content-Length": "200000001"})
    assert (status, "200 MB" in json.loads(answer)["error"]) == (400, True)


def test_the_same_command_brings_back_the_edits_of_a_killed_server(tmp_path, monkeypatch, capsys):
    file = saved(tmp_path)
    before = file.read_bytes()
    with Server(tmp_path, file) as first:
        move = {"revision": first.view()["revision"], "name": "C", "line": "North", "before": "A"}
        assert first.request("move", move)[0] == 200
        assert first.request("move", move | {"name": "B"})[0] == 409

        monkeypatch.setenv("DUELINE_BOARDS", str(tmp_path / "boards"))
        monkeypatch.chdir(tmp_path)
        assert cli.main(["board", file.name, "--no-browser"]) == 0
        assert capsys.readouterr().out == f"{first.address}\n"
        first.kill()
    assert file.read_bytes() == before

    dueline.write_problem(shop(weight=[2] * 6), file)
    with Server(tmp_path, file) as second:
        view = second.view()
        assert (names(view)["North"], view["can_undo"], view["newer_file"]) == (["C", "A", "B"], True, True)
        assert second.url.path != first.url.path
        afresh = json.loads(second.request("start-afresh", {"revision": view["revision"]})[2])
        assert (afresh["newer_file"], afresh["plan"]["measures"][0]["value"]) == (False, 0)
        status, said = second.end()
    assert (status, "Traceback" in said) == (0, False)


def test_the_command_says_what_stops_it(tmp_path, monkeypatch, capsys):
    def refusal(*arguments):
        assert cli.main(["board", "--no-browser", *map(str, arguments)]) == 2
        printed = capsys.readouterr()
        assert printed.out == ""
        return printed.err

    monkeypatch.setenv("DUELINE_BOARDS", str(tmp_path))
    assert "missing.csv" in refusal(tmp_path / "missing.csv")
    assert "--port is 70000" in refusal("--port", 70000)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Choose another" in refusal("--port", taken.getsockname()[1])
    monkeypatch.setattr("dueline.cli.board.find_spec", lambda name: None)
    assert 'pip install "dueline[board]"' in refusal()
