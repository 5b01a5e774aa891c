#include <semaphore.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <exception>
#include <mutex>
#include <string_view>
#include <thread>

#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/cli/terminal/signals.h>
#include <lockstep/bench/experiment/files/destination.h>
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
  StopBy(received);
}

std::mutex removal_mutex;

// Never destroyed, since a signal may come while the process exits.
std::string& FileToRemove() {
  static auto* const path = new std::string;
  return *path;
}

// A second thread that comes here waits for ever.
void CleanUp(std::string_view message) {
  experiment::Destination::DiscardAll();
  removal_mutex.lock();
  if (!FileToRemove().empty()) unlink(FileToRemove().c_str());
  ComplainLast(message);
}

[[noreturn]] void EndAfterUncaught() {
  const Uncaught cause = UncaughtCause();
  CleanUp(cause.message);
  if (cause.is_limit) std::_Exit(3);
  std::abort();
}

}  // namespace

void StopBy(int signal) {
  CleanUp(signal == SIGINT ? "interrupted" : "terminated");
  std::signal(signal, SIG_DFL);
  sigset_t own;
  sigemptyset(&own);
  sigaddset(&own, signal);
  pthread_sigmask(SIG_UNBLOCK, &own, nullptr);
  std::raise(signal);
  // The first process of a container cannot die of its own signal.
  std::_Exit(128 + signal);
}

void RemoveOnStop(const std::string& path) {
  const std::lock_guard lock(removal_mutex);
  FileToRemove() = path;
}

Uncaught UncaughtCause() {
  try {
    if (std::current_exception()) throw;
  } catch (const std::bad_alloc&) {
    return {"out of memory", true};
  } catch (const std::exception& error) {
    // oneTBB's threads start each other, and nothing can catch their failure.
    if (std::string_view(error.what()).starts_with("pthread_")) {
      return {ThreadRefusal(error), true};
    }
    return {std::string("internal error: ") + error.what()};
  } catch (...) {
    return {"internal error: an exception of an unknown type"};
  }
  return {"internal error: std::terminate was called"};
}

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
