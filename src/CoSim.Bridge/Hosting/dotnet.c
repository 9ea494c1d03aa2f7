/* Hosts the runtime of the `cosim` command in a simulator's process. The SDK installs no hostfxr.h, so its few
 * declarations are here. */
#define _GNU_SOURCE
#include "dotnet.h"

#include <dlfcn.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  size_t size;
  const char *host_path, *dotnet_root;
} host_parameters;

typedef int (*method_finder)(const char *type, const char *method, const char *signature, void *, void *, void *result);

enum { GET_FUNCTION_POINTER = 6 };
#define UNMANAGED_CALLERS_ONLY ((const char *)-1)

/* Where a simulator needs other settings than cosim.runtimeconfig.json has. */
static const char *const settings[][2] = {
    /* As in CoSim.Bridge.csproj. */
    {"System.GC.Gen0Size", "2097152"},
    /* A simulation runs the same few methods from start to end, so they are optimised at once. */
    {"System.Runtime.TieredCompilation.CallCountingDelayMs", "0"},
};

static char failure[1024];

const char *why_dotnet_failed(void) { return failure; }

static void keep_first_error(const char *message) {
  if (!*failure) snprintf(failure, sizeof failure, "%s", message);
}

static export_finder start_in(const char *folder) {
  char library[PATH_MAX + 32], program[PATH_MAX + 32];
  snprintf(library, sizeof library, "%s/libhostfxr.so", folder);
  snprintf(program, sizeof program, "%s/cosim.dll", folder);
  void *hostfxr = dlopen(library, RTLD_NOW), *host;
  if (!hostfxr) return keep_first_error(dlerror()), NULL;

  void *(*set_error_writer)(void (*)(const char *)) = dlsym(hostfxr, "hostfxr_set_error_writer");
  /* Only a command line can start a self-contained runtime. The program's Main is never run. */
  int (*initialize)(int, const char **, const host_parameters *, void **) =
      dlsym(hostfxr, "hostfxr_initialize_for_dotnet_command_line");
  int (*set)(void *, const char *, const char *) = dlsym(hostfxr, "hostfxr_set_runtime_property_value");
  int (*get_delegate)(void *, int, void *) = dlsym(hostfxr, "hostfxr_get_runtime_delegate");

  set_error_writer(keep_first_error);
  int status = initialize(1, (const char *[]){program}, &(host_parameters){sizeof(host_parameters), program, folder}, &host);
  for (size_t i = 0; status == 0 && i < sizeof settings / sizeof *settings; i++)
    status = set(host, settings[i][0], settings[i][1]);
  method_finder find_method;
  export_finder find_export;
  if (status == 0) status = get_delegate(host, GET_FUNCTION_POINTER, &find_method);
  const char *type = "CoSim.Bridge.HostedExports, CoSim.Bridge";
  if (status == 0) status = find_method(type, "Find", UNMANAGED_CALLERS_ONLY, NULL, NULL, &find_export);
  if (status == 0) return *failure = '\0', find_export;
  if (!*failure) snprintf(failure, sizeof failure, "loading %.900s/CoSim.Bridge.dll gave error 0x%X", folder, status);
  return NULL;
}

/* The linker sends the built-in runtime's calls here too: see sigpipe.c. */
sighandler_t __wrap_signal(int, sighandler_t);

export_finder start_dotnet(void) {
  Dl_info self;
  char folder[PATH_MAX];
  if (!dladdr(failure, &self) || !realpath(self.dli_fname, folder)) return keep_first_error("libcosim.so has moved"), NULL;
  *strrchr(folder, '/') = '\0';

  /* The runtime takes these for itself, but they are the simulator's and the glue's. */
  static const int signals[] = {SIGINT, SIGTERM, SIGQUIT, SIGABRT, SIGPIPE};
  struct sigaction actions[sizeof signals / sizeof *signals];
  for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) sigaction(signals[i], NULL, &actions[i]);

  /* A debugger's pipes would be left in /tmp when the glue ends the process, so a user must ask for them. */
  const char *diagnostics = "DOTNET_EnableDiagnostics", *wanted = getenv(diagnostics);
  if (!wanted) setenv(diagnostics, "0", 1);
  export_finder finder = start_in(folder);
  if (!wanted) unsetenv(diagnostics);

  for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) sigaction(signals[i], &actions[i], NULL);
  if (finder) __wrap_signal(SIGPIPE, SIG_IGN);
  return finder;
}
