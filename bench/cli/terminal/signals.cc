#include <semaphore.h>

#include <atomic>
#include <csignal>
#include <exception>
#include <stdexcept>
#include <thread>

#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/cli/terminal/destination.h>
#include <lockstep/bench/cli/terminal/signals.h>
#include <lockstep/engine/base/parallel.h>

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

// oneTBB's threads start each other, and nothing can catch their failure.
[[noreturn]] void EndAfterUncaught() {
  Destination::DiscardAll();
  try {
    if (std::current_exception()) throw;
  } catch (const std::bad_alloc&) {
    ComplainAndExit("out of memory", 3);
  } catch (const std::runtime_error& error) {
    ComplainAndExit(ThreadRefusal(error), 3);
  } catch (const std::exception& error) {
    Complain(std::string("internal error: ") + error.what());
  }
  std::abort();
}

}  // namespace

void HandleSignals() {
  std::set_terminate(EndAfterUncaught);
  sem_init(&arrived, 0, 0);
  std::thread(Watch).detach();
  // Only the watcher takes them: ThreadSanitizer holds back the handler of a
  // thread that is waiting inside stdio.
  sigset_t stops;
  sigemptyset(&stops);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&stops, signal);
  pthread_sigmask(SIG_BLOCK, &stops, nullptr);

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
