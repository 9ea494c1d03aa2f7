#ifndef COSIM_DOTNET_H
#define COSIM_DOTNET_H

/* Gives the function of CoSim.Bridge.dll that has this name in the C ABI. */
typedef void *(*export_finder)(const char *name);

/* Starts the .NET runtime that lies beside this library. If it cannot, it returns null and why_dotnet_failed says why. */
export_finder start_dotnet(void);

/* It is empty unless start_dotnet has failed. */
const char *why_dotnet_failed(void);

#endif
