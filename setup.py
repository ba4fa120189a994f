"""Builds the Python package with CMake. scikit-build reads the package's description only from here."""
import pathlib
import re
import sys

from skbuild import setup

ROOT = pathlib.Path(__file__).parent

setup(
    name="hexane",
    version=re.findall(r"project\(hexane VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    description="An answer set solver for ASP and HEX programs that explains inconsistency",
    python_requires=">=3.10",
    packages=["hexane", "hexane.ast"],
    package_dir={"": "tools/python"},
    package_data={"hexane": ["py.typed", "*.pyi"]},
    include_package_data=False,
    entry_points={"console_scripts": ["hexane = hexane.__main__:main"]},
    cmake_args=["-DHEXANE_TESTS=OFF", "-DHEXANE_BENCHMARKS=OFF", f"-DPython3_EXECUTABLE={sys.executable}"],
)
