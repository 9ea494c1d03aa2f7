using System.Reflection;
using System.Runtime.InteropServices;

namespace CoSim.Bridge;

/// <summary>Gives <c>routing.c</c> the C ABI of this assembly when it runs on the full .NET runtime.</summary>
internal static class HostedExports
{
    [UnmanagedCallersOnly]
    public static nint Find(nint name)
    {
        var entryPoint = Marshal.PtrToStringUTF8(name);
        return typeof(Exports).GetMethods().Concat(typeof(HarnessExports).GetMethods())
            .Single(method => method.GetCustomAttribute<UnmanagedCallersOnlyAttribute>()?.EntryPoint == entryPoint)
            .MethodHandle.GetFunctionPointer();
    }
}
