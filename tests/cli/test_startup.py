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
"""


def test_requests_is_loaded_only_when_it_is_used():
    subprocess.run([sys.executable, "-c", SCRIPT], check=True)
