/* Sends each call of the C ABI to the bridge that is compiled into this library, or to the same bridge on the full .NET
 * runtime if there are plugins to load. Only one of the two runtimes is ever started.
 *
 * CoSim.Bridge.csproj renames each export to native_NAME, and lists in LATER_CALLS all but the two that can come first. */
#include <pthread.h>
#include <stdlib.h>

#include "dotnet.h"

#ifndef LATER_CALLS
#define LATER_CALLS(each)
#endif
#define ALL_CALLS(each) each(cosim_bridge_load) each(cosim_open) LATER_CALLS(each)

#define TARGET(name)        \
  void native_##name(void); \
  __attribute__((used, visibility("hidden"))) void *target_##name = native_##name;
ALL_CALLS(TARGET)

/* A jump leaves the arguments where they are, so it serves every signature. */
#if defined(__x86_64__)
#define JUMP(target) "jmp *" target "(%rip)"
#elif defined(__aarch64__)
#define JUMP(target) "adrp x16, " target "; ldr x16, [x16, :lo12:" target "]; br x16"
#endif
#define FORWARD(name) \
  __asm__(".pushsection .text; .p2align 4; .globl " #name "; .type " #name ", %function; " #name ": " \
          JUMP("target_" #name) "; .popsection");
LATER_CALLS(FORWARD)

static int is_set(const char *variable) {
  const char *value = getenv(variable);
  return value && *value;
}

/* With a server, the plugins run there. If .NET does not start, the built-in bridge reports that. */
static void route(void) {
  export_finder find = is_set("COSIM_PLUGINS") && !is_set("COSIM_SERVER") ? start_dotnet() : NULL;
#define REROUTE(name) target_##name = find(#name);
  if (find) {
    ALL_CALLS(REROUTE)
  }
}

static pthread_once_t routed = PTHREAD_ONCE_INIT;

int cosim_bridge_load(void) {
  pthread_once(&routed, route);
  return ((int (*)(void))target_cosim_bridge_load)();
}

int cosim_open(int api_version, void *simulation) {
  pthread_once(&routed, route);
  return ((int (*)(int, void *))target_cosim_open)(api_version, simulation);
}
