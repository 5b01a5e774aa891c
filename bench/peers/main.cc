#include <lockstep/bench/peers/comparisons.h>
#include <lockstep/bench/suite/suite.h>

int main(int argc, char** argv) {
  return lockstep::suite::Main(argc, argv, lockstep::suite::Comparisons());
}
