#include <semaphore.h>

#include <atomic>
#include <csignal>
#include <thread>

#include <lockstep/bench/cli/console.h>
#include <lockstep/bench/cli/destination.h>
#include <lockstep/bench/cli/signals.h>

namespace lockstep::cli {
namespace {

// A handler may do next to nothing, so it wakes a thread that does the rest.
sem_t arrived;
std::atomic<int> received = 0;

void Wake(int signal) {
  received = signal;
  sem_post(&arrived);
}

void Watch() {
  while (sem_wait(&arrived) != 0) continue;
  const int signal = received;
  Destination::DiscardAll();
  ComplainAndExit(signal == SIGINT ? "interrupted" : "terminated",
                  128 + signal);
}

}  // namespace

void HandleSignals() {
  sem_init(&arrived, 0, 0);
  std::thread(Watch).detach();

  struct sigaction wake {};
  wake.sa_handler = Wake;
  wake.sa_flags = SA_RESTART;
  sigaction(SIGINT, &wake, nullptr);
  sigaction(SIGTERM, &wake, nullptr);
  // Under nohup it must stay ignored.
  if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN)
    sigaction(SIGHUP, &wake, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace lockstep::cli
