#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>

#include <lockstep/bench/experiment/system/child.h>
#include <lockstep/engine/base/failure.h>

namespace lockstep::experiment {

pid_t ForkBoundChild() {
  // If it is ignored, the child leaves no status.
  std::signal(SIGCHLD, SIG_DFL);
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) {
    const std::string cause = std::strerror(errno);
    FailLimit("the system refused a process: " + cause);
  }
  if (child > 0) return child;

  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  // The parent's handlers are no use here, but what it ignores stays ignored.
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, SIG_IGN) != SIG_IGN) std::signal(signal, SIG_DFL);
  }
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  return 0;
}

int AwaitChild(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return status;
}

NamelessFile::NamelessFile(const std::string& text)
    : file_(std::tmpfile(), std::fclose) {
  if (!file_ ||
      std::fwrite(text.data(), 1, text.size(), file_.get()) != text.size() ||
      std::fflush(file_.get()) != 0) {
    FailLimit("cannot write a temporary file");
  }
  std::rewind(file_.get());
}

std::string NamelessFile::Read() const {
  std::string text;
  for (char block[1 << 14];;) {
    const ssize_t size =
        pread(descriptor(), block, sizeof(block), std::ssize(text));
    if (size < 0) FailLimit("cannot read a temporary file");
    if (size == 0) return text;
    text.append(block, size);
  }
}

ProgramResult RunProgram(std::vector<std::string> words,
                         const std::string& input) {
  constexpr int kNotFound = 127;
  const NamelessFile in(input);
  const NamelessFile out;
  const NamelessFile errors;
  std::vector<char*> arguments(words.size() + 1);
  for (size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  const pid_t child = ForkBoundChild();
  if (child == 0) {
    setpgid(0, 0);
    dup2(in.descriptor(), STDIN_FILENO);
    dup2(out.descriptor(), STDOUT_FILENO);
    dup2(errors.descriptor(), STDERR_FILENO);
    execvp(arguments[0], arguments.data());
    _exit(kNotFound);
  }
  const int status = AwaitChild(child);
  return {!WIFEXITED(status) || WEXITSTATUS(status) != kNotFound, status == 0,
          out.Read(), errors.Read()};
}

}  // namespace lockstep::experiment
