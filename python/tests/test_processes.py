"""Pickles, Dask, threads and Ctrl-C."""

import pickle
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import meshio
import pytest
import xarray
from numpy.testing import assert_array_equal

import xfem
from support import AFLOAT, COARSE, ROOT

QUICKLY = {"omega": [1, 2], "order": 2, "estimate": False}


def test_a_pickled_run_has_its_results_and_can_solve_again(floating: xfem.Run) -> None:
    tuned = floating.respond(damping=[0, 2e3, 0])
    restored = pickle.loads(pickle.dumps(tuned))
    assert restored.results == tuned.results
    xarray.testing.assert_identical(restored.dataset, tuned.dataset)
    xarray.testing.assert_identical(restored.to_capytaine(), tuned.to_capytaine())
    xarray.testing.assert_identical(*(it.sample(1, points=[[3, -1]]) for it in (restored, tuned)))
    assert_array_equal(*(it.respond(gyration=1).dataset.rao for it in (restored, tuned)))


def test_a_pickled_run_does_not_solve_a_file_that_has_changed() -> None:
    stored = pickle.dumps(xfem.solve(shutil.copy(COARSE, "hull.msh"), **QUICKLY))
    shutil.copy(ROOT / "meshes/rectangle.msh", "hull.msh")
    with pytest.raises(xfem.Error, match="have changed since"):
        pickle.loads(stored).sample(1, points=[[3, -1]])


@pytest.mark.filterwarnings("ignore::xfem.Warning")
def test_a_local_cluster_gives_the_results_of_this_process() -> None:
    from dask.distributed import Client, LocalCluster

    mesh = xfem.Mesh.from_meshio(meshio.read(COARSE, "gmsh"))
    options = {
        "spectra": [xfem.Spectrum([1, 1.5, 2], [0, 0.1, 0])],
        "threads": 1,
        **AFLOAT,
        **QUICKLY,
    }
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster) as client:
        futures = [client.submit(xfem.solve, mesh, gyration=it, **options) for it in (0.6, 0.9)]
        runs = client.gather(futures)
        with pytest.raises(xfem.Error) as raised:
            client.submit(xfem.solve, mesh, omega=-1).result()
    assert raised.value.code == "bad-setting"
    for run, gyration in zip(runs, (0.6, 0.9)):
        wanted = xfem.solve(mesh, gyration=gyration, **options)
        assert run.results["seas"] == wanted.results["seas"]
        assert_array_equal(run.dataset.rao, wanted.dataset.rao)


# The job would take hours. Another thread announces it once it has used some processor time, which
# that thread can do only if the GIL is free. The script ends when the job's threads have.
INTERRUPTED = """
import os, sys, threading, time, xfem
xfem.solve, xfem.study

def announce(start=time.process_time()):
    while time.process_time() < start + 1:
        time.sleep(0.01)
    print("under way", flush=True)

def is_busy():
    start = time.process_time()
    time.sleep(0.3)
    return time.process_time() > start + 0.01

mesh, long = sys.argv[1], dict(omega="0.5:3:10000", solver="direct", order=6, refine=1)
threading.Thread(target=announce).start()
try:
    {call}
except KeyboardInterrupt:
    while is_busy():
        pass
    print("stopped", xfem.solve(mesh, omega=1, order=3).dataset.omega.item())
"""


@pytest.mark.skipif(sys.platform == "win32", reason="a child process cannot be sent Ctrl-C alone")
@pytest.mark.parametrize(
    "call", ["xfem.solve(mesh, **long)", "xfem.study(mesh, vary={'density': [1, 2, 3]}, **long)"]
)
def test_ctrl_c_stops_a_job_and_other_threads_run_meanwhile(call: str, tmp_path: Path) -> None:
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + INTERRUPTED
    words = [sys.executable, "-c", script.format(call=call), str(ROOT / "meshes/rectangle.msh")]
    with subprocess.Popen(
        words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as child:
        try:
            assert child.stdout and child.stdout.readline() == "under way\n"
            child.send_signal(signal.SIGINT)
            # The limit only keeps a failure from hanging.
            assert child.communicate(timeout=300) == ("stopped 1.0\n", "")
        finally:
            child.kill()


def test_a_terminal_gets_a_progress_bar(
    monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    from xfem import _progress

    monkeypatch.setattr(_progress, "_DELAY", 0)
    for is_terminal, quiet, shows in (
        (True, False, True),
        (True, True, False),
        (False, False, False),
    ):
        monkeypatch.setattr(sys.stderr, "isatty", lambda answer=is_terminal: answer)
        with _progress.ProgressBar(quiet) as bar:
            bar("assembly", 0.25)
        assert ("assembly" in (shown := capsys.readouterr().err) and "25%" in shown) == shows
