# shellcheck shell=bash disable=SC2034
# The Debian packages that each job needs.

program_packages=(
  g++ cmake ninja-build
  libtbb-dev libabsl-dev libcli11-dev nlohmann-json3-dev
  libarchive-dev libpugixml-dev zlib1g-dev libjs-chart.js
)
test_packages=(doctest-dev libbenchmark-dev graphviz)
# Ubuntu's package of this name only starts the installation of a snap.
grep -qsE '^ID(_LIKE)?=.*ubuntu' /etc/os-release || test_packages+=(chromium)
suite_packages=(
  libbenchmark-dev libtrilinos-kokkos-kernels-dev libtrilinos-kokkos-dev
)
packaging_packages=(git dpkg-dev file libbenchmark-dev)
slurm_packages=(slurmctld slurmd slurm-client munge iproute2)
fuzz_packages=(clang libclang-rt-dev)
lint_packages=(git clang-format clang-tidy)
