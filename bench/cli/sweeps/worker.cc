#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <exception>
#include <mutex>
#include <optional>

#include <absl/cleanup/cleanup.h>
#include <absl/strings/str_cat.h>

#include <lockstep/bench/cli/sweeps/worker.h>
#include <lockstep/bench/cli/terminal/signals.h>
#include <lockstep/bench/experiment/system/child.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/stopwatch.h>
#include <lockstep/engine/base/thread_limits.h>

namespace lockstep::cli {
namespace {

// A message is a text with a zero byte after it. The first byte of an answer is
// one of these.
constexpr char kAnswered = '+';
constexpr char kDying = '-';

int socket_to_parent = -1;

// If this fails, the other end has gone, and the next Receive says so.
void Send(int socket, const std::string& text) {
  for (std::string_view rest(text.c_str(), text.size() + 1); !rest.empty();) {
    const ssize_t sent = send(socket, rest.data(), rest.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return;
    if (sent > 0) rest.remove_prefix(sent);
  }
}

std::optional<std::string> Receive(int socket) {
  std::string text;
  for (char block[1 << 12]; !text.ends_with('\0');) {
    const ssize_t size = read(socket, block, sizeof(block));
    if (size == 0 || (size < 0 && errno != EINTR)) return std::nullopt;
    if (size > 0) text.append(block, size);
  }
  text.erase(text.find('\0'));
  return text;
}

bool AnswersWithin(int socket, double seconds) {
  pollfd waiting = {socket, POLLIN};
  for (const Stopwatch stopwatch; stopwatch.seconds() < seconds;) {
    if (poll(&waiting, 1, /*timeout=*/50) > 0) return true;
  }
  return false;
}

// Any thread may come here, and only the first is heard.
[[noreturn]] void DieOfUncaught() {
  static std::mutex first;
  first.lock();
  Send(socket_to_parent, kDying + UncaughtCause().message);
  _exit(1);
}

[[noreturn]] void Serve(int socket, const Worker::Server& server) {
  AllowThreadsAfterFork();
  socket_to_parent = socket;
  std::set_terminate(DieOfUncaught);
  try {
    while (const auto request = Receive(socket)) {
      const std::string answer = server(*request);
      std::fflush(nullptr);
      Send(socket, kAnswered + answer);
    }
  } catch (...) {
    DieOfUncaught();
  }
  _exit(0);
}

std::string CauseOfDeath(int status) {
  if (!WIFSIGNALED(status)) {
    return absl::StrCat("the run ended its process with status ",
                        WEXITSTATUS(status));
  }
  const int signal = WTERMSIG(status);
  if (signal == SIGINT || signal == SIGTERM || signal == SIGHUP) StopBy(signal);
  return absl::StrCat("the run died of signal ", signal, " (",
                      strsignal(signal), ")",
                      signal == SIGKILL ? ", perhaps for lack of memory" : "");
}

}  // namespace

absl::StatusOr<std::string> Worker::Ask(const std::string& request,
                                        std::optional<double> seconds) {
  if (child_ == 0) Start();
  Send(socket_, request);
  if (seconds && !AnswersWithin(socket_, *seconds)) {
    Dismiss();
    return absl::DeadlineExceededError("");
  }
  const auto answer = Receive(socket_);
  if (!answer) return absl::AbortedError(CauseOfDeath(Reap()));
  if (answer->starts_with(kAnswered)) return answer->substr(1);
  Dismiss();
  return absl::AbortedError(answer->substr(1));
}

void Worker::Dismiss() {
  if (child_ == 0) return;
  kill(child_, SIGKILL);
  Reap();
}

void Worker::Start() {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
    const std::string cause = std::strerror(errno);
    FailLimit("the system refused a socket: " + cause);
  }
  const absl::Cleanup close_theirs = [&] { close(ends[1]); };
  socket_ = ends[0];
  child_ = experiment::ForkBoundChild();
  if (child_ != 0) return;
  close(ends[0]);
  Serve(ends[1], server_);
}

int Worker::Reap() {
  ++generation_;
  close(socket_);
  return experiment::AwaitChild(std::exchange(child_, 0));
}

}  // namespace lockstep::cli
