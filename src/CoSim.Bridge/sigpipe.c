/* .NET ignores SIGPIPE for the sake of its sockets. A simulator that is piped to `head` would then run for ever.
 * So the linker sends the runtime's call of signal() here. A handler cannot be written in C#. */
#include <poll.h>
#include <signal.h>
#include <stdlib.h>

typedef void (*handler)(int);
handler __real_signal(int, handler);

/* Dies as any program does if its output has no reader. A write to a closed socket only fails. */
static void on_broken_pipe(int number) {
  struct pollfd outputs[] = {{.fd = 1}, {.fd = 2}};
  if (poll(outputs, 2, 0) > 0 && ((outputs[0].revents | outputs[1].revents) & (POLLERR | POLLHUP))) {
    __real_signal(number, SIG_DFL);
    raise(number);
  }
}

handler __wrap_signal(int number, handler wanted) {
  if (number != SIGPIPE || wanted != SIG_IGN) return __real_signal(number, wanted);
  handler was = __real_signal(number, on_broken_pipe);
  /* The program's own choice stands. `cosim run` is a .NET program too, and passes its own SIG_IGN on. */
  if (was != SIG_DFL && !(was == SIG_IGN && getenv("COSIM_RUN"))) __real_signal(number, was);
  return was;
}
