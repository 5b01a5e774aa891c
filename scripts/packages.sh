# shellcheck shell=bash disable=SC2034
# The Debian packages that each job needs.

program_packages=(
  g++ cmake ninja-build
  libtbb-dev libabsl-dev libhwy-dev libcli11-dev nlohmann-json3-dev
  libarchive-dev libpugixml-dev zlib1g-dev libjs-chart.js valgrind
)
# Besides those, `pip install` needs these with Debian's Python.
python_packages=(
  pybind11-dev python3-dev python3-numpy python3-setuptools python3-wheel
)
python_test_packages=(
  python3-pytest python3-networkx python3-scipy python3-igraph python3-pandas
)
test_packages=(doctest-dev libbenchmark-dev graphviz)
# Ubuntu's package of this name only starts the installation of a snap.
grep -qsE '^ID(_LIKE)?=.*ubuntu' /etc/os-release || test_packages+=(chromium)
suite_packages=(
  libbenchmark-dev libtrilinos-kokkos-kernels-dev libtrilinos-kokkos-dev
)
packaging_packages=(git dpkg-dev file libbenchmark-dev python3-venv ccache pkgconf)
slurm_packages=(slurmctld slurmd slurm-client munge iproute2)
cross_packages=(g++-aarch64-linux-gnu clang qemu-user)
fuzz_packages=(clang libclang-rt-dev)
lint_packages=(git clang-format clang-tidy flake8 mypy)
