import subprocess
import sys

SCRIPT = """
import sys
from radhaz_geo.cli.startup import start_lean
start_lean()
start_lean()
import folium, requests
assert "urllib3" not in sys.modules
assert requests.codes.ok == 200
from requests.adapters import HTTPAdapter
assert requests.Session is sys.modules["requests"].Session
import pyogrio
assert "pyarrow.lib" not in sys.modules
import pyarrow.parquet
assert pyarrow.int32().bit_width == 32 and pyarrow.parquet.read_table
"""


def test_requests_and_pyarrow_are_loaded_only_when_they_are_used():
    subprocess.run([sys.executable, "-c", SCRIPT], check=True)
